package tui

import (
	"errors"
	"fmt"
	"os"

	"github.com/gdamore/tcell/v2"
	"golang.org/x/term"
)

// openTerminal starts tcell. Its second result puts the terminal's modes back
// without writing to it.
func openTerminal() (tcell.Screen, func(), error) {
	// tcell would draw on /dev/tty even when the output is redirected.
	output := int(os.Stdout.Fd())
	modes, err := term.GetState(output)
	if err != nil {
		return nil, nil, errors.New("standard output is not a terminal, so there is no screen to draw on: add --headless to print the log instead")
	}
	// Without this, tcell refuses locales such as ISO-8859-1.
	tcell.SetEncodingFallback(tcell.EncodingFallbackASCII)
	terminal, err := tcell.NewScreen()
	if err == nil {
		err = terminal.Init()
	}
	if err != nil {
		return nil, nil, fmt.Errorf("cannot draw on this terminal (TERM=%q: %w): try TERM=xterm-256color, or add --headless to print the log instead", os.Getenv("TERM"), err)
	}
	return terminal, func() { _ = term.Restore(output, modes) }, nil
}
