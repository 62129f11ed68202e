package report

import "strings"

// sources hands out the lines of the files that a report names. A saved report
// may be older than the checkout, so a file that no longer holds the lines its
// findings quote counts as missing: a mark on the wrong line would mislead.
type sources struct {
	read   SourceFunc
	quoted map[string][]*Finding
	cache  map[string][]string
}

func newSources(r *Report, read SourceFunc) *sources {
	s := &sources{read: read, quoted: map[string][]*Finding{}, cache: map[string][]string{}}
	for i := range r.Findings {
		f := &r.Findings[i]
		s.quoted[f.File] = append(s.quoted[f.File], f)
	}
	return s
}

// lines returns nil for a file that is missing or has changed.
func (s *sources) lines(file string) []string {
	lines, seen := s.cache[file]
	if !seen {
		lines = s.load(file)
		s.cache[file] = lines
	}
	return lines
}

func (s *sources) load(file string) []string {
	// The names come from a file that anyone may have written; publish only Go source.
	if s.read == nil || !strings.HasSuffix(file, ".go") {
		return nil
	}
	data, ok := s.read(file)
	if !ok {
		return nil
	}
	text := strings.ReplaceAll(string(data), "\r\n", "\n")
	lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
	for _, f := range s.quoted[file] {
		quote := strings.Trim(f.Source, " \t\r\n.…") // without the marks of a cut
		if f.Line > len(lines) || f.Line > 0 && !strings.Contains(lines[f.Line-1], quote) {
			return nil
		}
	}
	return lines
}

// column16 returns f's column in UTF-16 code units, as SARIF and JavaScript
// count; Go counts bytes. It is 0 where the column is unknown.
func (s *sources) column16(f *Finding) int {
	if f.Column <= 0 || f.Line <= 0 {
		return 0
	}
	before, _ := splitAt(f.Source, f.Caret)
	if lines := s.lines(f.File); lines != nil {
		before, _ = splitAt(lines[f.Line-1], f.Column-1)
	}
	// What a cut has taken from the quoted line is presumed to be ASCII.
	return max(f.Column-len(before)+length16(before), 1)
}

func length16(text string) int {
	units := 0
	for _, r := range text {
		units++
		if r > 0xffff {
			units++
		}
	}
	return units
}
