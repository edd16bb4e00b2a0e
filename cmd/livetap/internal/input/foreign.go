package input

import (
	"bytes"
	"errors"
	"regexp"
)

// foreignFormats are files that people take for hit lists, by a pattern for their start, with what to do instead.
var foreignFormats = []struct{ pattern, advice string }{
	{`^PK\x03\x04|^\x{fffd}\x{fffd}\x11`, "this is a workbook or an archive: save the sheet as CSV, or unpack the file"},
	{`^\x1f\x{fffd}`, "this is compressed with gzip: unpack it, or pipe it in through zcat"},
	{`^BZh\d1AY`, "this is a Sonic Visualiser session, or compressed with bzip2: export the annotation layer as CSV, or unpack the file"},
	{textStart + `<(?s:.*)(sonic-visualiser|<sv>)`, "this is Sonic Visualiser's XML: export the annotation layer as CSV instead"},
	{textStart + `<(\?xml|!DOCTYPE|html)`, "this is XML or HTML: export the times as CSV instead"},
	{textStart + `\{(?s:.*)"(annotations|file_metadata|sandbox)"`, "this is a JAMS file: export the annotation's times as CSV or a .lab file instead"},
	{textStart + `(\[\s*)?\{\s*"`, `this is JSON, but no session log, which starts with {"type":"session": export the times as CSV instead`},
	{textStart + `File type = "ooTextFile`, `this is a Praat TextGrid: export it with "Down to Table" and "Save as tab-separated file" instead`},
}

// textStart passes over a byte-order mark. In a pattern, a byte that is no UTF-8 reads as U+FFFD.
const textStart = `^[\x{feff}\x{fffd}\s]*`

func refuseForeign(start []byte) error {
	start = bytes.ReplaceAll(start, []byte{0}, nil) // leaves UTF-16 legible
	for _, format := range foreignFormats {
		if regexp.MustCompile(format.pattern).Match(start) {
			return errors.New(format.advice)
		}
	}
	return nil
}
