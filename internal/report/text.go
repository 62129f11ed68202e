package report

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// harmless spells out whatever in text a terminal would obey rather than show:
// control characters, changes of writing direction and bytes that are not UTF-8.
func harmless(text string) string {
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == '\t':
			out.WriteString("    ")
		case r == utf8.RuneError && size == 1, r < ' ', r == 0x7f:
			fmt.Fprintf(&out, `\x%02x`, text[0])
		case unicode.IsControl(r), unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp):
			fmt.Fprintf(&out, `\u%04x`, r)
		default:
			out.WriteRune(r)
		}
		text = text[size:]
	}
	return out.String()
}

// wideRanges are the main blocks whose characters take two cells: Hangul, the
// CJK scripts, full-width forms and emoji.
var wideRanges = [...][2]rune{
	{0x1100, 0x115f}, {0x2e80, 0x303e}, {0x3041, 0xa4cf}, {0xac00, 0xd7a3}, {0xf900, 0xfaff}, {0xfe30, 0xfe6f},
	{0xff01, 0xff60}, {0xffe0, 0xffe6}, {0x1f300, 0x1f64f}, {0x1f680, 0x1f6ff}, {0x1f900, 0x1faff}, {0x20000, 0x3fffd},
}

// cells returns the width of harmless text on a terminal.
func cells(text string) int {
	width := 0
	for _, r := range text {
		if unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) {
			continue
		}
		width++
		for _, wide := range wideRanges {
			if wide[0] <= r && r <= wide[1] {
				width++
			}
		}
	}
	return width
}

// padded fills harmless text with spaces to the given width.
func padded(text string, width int) string {
	return text + strings.Repeat(" ", max(width-cells(text), 0))
}

// shortened cuts text to at most limit characters, and marks the cut.
func shortened(text string, limit int) string {
	if utf8.RuneCountInString(text) <= limit {
		return text
	}
	return string([]rune(text)[:limit-1]) + "…"
}

// splitAt cuts text at the character that holds the given byte, or at its nearer end.
func splitAt(text string, offset int) (before, after string) {
	offset = min(max(offset, 0), len(text))
	for offset > 0 && offset < len(text) && !utf8.RuneStart(text[offset]) {
		offset--
	}
	return text[:offset], text[offset:]
}

// counted spells "1 error" or "2 errors".
func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// position spells file:line:column, without the parts that are unknown.
func position(file string, line, column int) string {
	switch {
	case line <= 0:
		return file
	case column <= 0:
		return fmt.Sprintf("%s:%d", file, line)
	}
	return fmt.Sprintf("%s:%d:%d", file, line, column)
}

// shortFunction drops the import path's folders from a function's name.
func shortFunction(function string) string {
	name, _, _ := strings.Cut(function, "[")
	return function[strings.LastIndex(name, "/")+1:]
}
