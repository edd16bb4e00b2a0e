package report

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/livetap/livetap/cmd/livetap/internal/words"
)

// formatVersion changes if a key of the JSON or a column of the CSV ever
// changes its meaning.
const formatVersion = 1

// figures writes a Score as a JSON object with its keys in the table's order.
// A figure that does not exist is null.
type figures struct{ *Score }

// MarshalJSON implements json.Marshaler.
func (f figures) MarshalJSON() ([]byte, error) {
	var members []string
	eachFigure(f.Score, "null", func(key, value string) {
		members = append(members, fmt.Sprintf("%q:%s", key, value))
	})
	return []byte("{" + strings.Join(members, ",") + "}"), nil
}

// eachFigure gives every measure of s as text, and absent for one that it does
// not have. A nil s has none.
func eachFigure(s *Score, absent string, visit func(key, value string)) {
	for _, section := range sections {
		for _, m := range section.measures {
			text := absent
			if s != nil {
				if value, defined := m.value(s); defined {
					text = decimal(value)
				}
			}
			visit(m.key, text)
		}
	}
}

// decimal keeps nine places, which hides the noise of binary fractions.
func decimal(value float64) string {
	return strconv.FormatFloat(math.Round(value*1e9)/1e9+0, 'f', -1, 64) // +0 turns -0 into 0
}

// WriteJSON writes the report as one object on one line.
func (r *Report) WriteJSON(out io.Writer) error {
	record := struct {
		Version   int         `json:"version"`
		Log       string      `json:"log"`
		Source    string      `json:"source"`
		Started   string      `json:"started,omitempty"`
		Reference string      `json:"reference,omitempty"`
		Length    json.Number `json:"length_s"`
		From      json.Number `json:"from_s"`
		To        json.Number `json:"to_s"`
		Hits      int         `json:"hits"`
		Gaps      int         `json:"gaps"`
		Note      string      `json:"note,omitempty"`
		Model     figures     `json:"model"`
		Player    *figures    `json:"player,omitempty"`
	}{
		Version: formatVersion, Log: r.Name, Source: r.Header.Source, Started: r.started(), Reference: r.Reference,
		Length: inSeconds(r.Length), From: inSeconds(r.From), To: inSeconds(r.To),
		Hits: len(r.Hits), Gaps: r.Gaps, Note: r.NothingToScore(), Model: figures{&r.Model},
	}
	if r.Player != nil {
		record.Player = &figures{r.Player}
	}
	return json.NewEncoder(out).Encode(record)
}

func inSeconds(d time.Duration) json.Number { return json.Number(decimal(d.Seconds())) }

func (r *Report) started() string {
	if r.Header.Started.IsZero() {
		return ""
	}
	return r.Header.Started.Format(time.RFC3339)
}

// WriteCSV writes the report as one row, after the row of column names if
// withNames is set. The columns are the same for every log.
func (r *Report) WriteCSV(out io.Writer, withNames bool) error {
	var names, cells []string
	add := func(name, cell string) { names, cells = append(names, name), append(cells, cell) }
	add("log", words.SpreadsheetText(r.Name))
	add("source", words.SpreadsheetText(r.Header.Source))
	add("started", r.started())
	add("reference", words.SpreadsheetText(r.Reference))
	add("length_s", decimal(r.Length.Seconds()))
	add("from_s", decimal(r.From.Seconds()))
	add("to_s", decimal(r.To.Seconds()))
	add("hits", strconv.Itoa(len(r.Hits)))
	add("gaps", strconv.Itoa(r.Gaps))
	eachFigure(&r.Model, "", func(key, value string) { add("model_"+key, value) })
	eachFigure(r.Player, "", func(key, value string) { add("player_"+key, value) })
	rows := [][]string{names, cells}
	if !withNames {
		rows = rows[1:]
	}
	return csv.NewWriter(out).WriteAll(rows)
}
