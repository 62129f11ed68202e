package report

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// encoder renders a report, which has been through [Report.normalised], in one format.
type encoder func(r *Report, source SourceFunc) ([]byte, error)

func encoderFor(path string) (encoder, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".json":
		return encodeJSON, nil
	case ".sarif":
		return encodeSARIF, nil
	case ".html":
		return encodeHTML, nil
	}
	return nil, errors.New("its name must end in .json, .sarif or .html")
}

// CheckWritable returns the error that writing a report to path would meet, so
// that a long run need not be wasted. It changes no file.
func CheckWritable(path string) error {
	if _, err := encoderFor(path); err != nil {
		return cannotWrite(path, err)
	}
	draft, _, err := createDraft(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	return cannotWrite(path, errors.Join(draft.Close(), os.Remove(draft.Name())))
}

// Write saves r in the format that path's extension names: .json, .sarif or
// .html. A reader sees the old file or the new one, never a part. Where source
// is nil or fails, only the line that each finding quotes is shown.
func (r *Report) Write(path string, source SourceFunc) error {
	encode, err := encoderFor(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	data, err := encode(r.normalised(), source)
	if err != nil {
		return cannotWrite(path, err)
	}
	return cannotWrite(path, replaceFile(path, data))
}

func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write the report %s: %w", path, err)
}

func replaceFile(path string, data []byte) error {
	draft, target, err := createDraft(path)
	if err != nil {
		return err
	}
	_, err = draft.Write(data)
	if err == nil {
		err = draft.Sync()
	}
	if closeErr := draft.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		err = os.Rename(draft.Name(), target)
	}
	if err != nil {
		_ = os.Remove(draft.Name()) // the first error is the one to tell
	}
	return withoutPath(err)
}

// createDraft opens a new file that can be renamed to target, which is path
// with its symbolic links followed.
func createDraft(path string) (draft *os.File, target string, err error) {
	target = path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	permissions, err := permissionsFor(target)
	if err != nil {
		return nil, "", err
	}
	folder := filepath.Dir(target)
	for attempt := 0; ; attempt++ {
		// os.CreateTemp would hide the report from other users, such as a CI runner's.
		name := filepath.Join(folder, fmt.Sprintf(".gojac-%d-%d.tmp", os.Getpid(), attempt))
		draft, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, permissions)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return nil, "", fmt.Errorf("the folder %s does not exist", folder)
		case !errors.Is(err, fs.ErrExist):
			return draft, target, withoutPath(err)
		}
	}
}

// permissionsFor returns those of the file to be replaced, or the usual ones.
// Renaming would replace even a read-only file, so that is refused here.
func permissionsFor(target string) (fs.FileMode, error) {
	info, err := os.Stat(target)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return 0o666, nil
	case err != nil:
		return 0, withoutPath(err)
	case info.IsDir():
		return 0, errors.New("it is a folder")
	case !info.Mode().IsRegular():
		return 0, errors.New("it is not a regular file")
	case info.Mode().Perm()&0o222 == 0:
		return 0, errors.New("it is read-only")
	}
	return info.Mode().Perm(), nil
}

// normalised returns a copy of r that every encoder can take: in order of
// position, with no null list and no number that JSON lacks.
func (r *Report) normalised() *Report {
	n := *r
	n.Version = Version
	if n.Packages == nil {
		n.Packages = map[string]Class{}
	}
	n.Findings = make([]Finding, 0, len(r.Findings))
	for _, original := range r.sorted(byPosition) {
		f := original.clone()
		f.Stack = orEmpty(f.Stack)
		for i := range f.Operands {
			f.Operands[i].normalise()
		}
		if f.Result != nil {
			f.Result.normalise()
		}
		if f.Observer != nil {
			f.Observer.Stack = orEmpty(f.Observer.Stack)
			f.Observer.Value.normalise()
		}
		n.Findings = append(n.Findings, f)
	}
	return &n
}

func (v *Value) normalise() {
	v.Digits, v.DigitsLost = sensibleDigits(v.Digits), sensibleDigits(v.DigitsLost)
}

func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}

func encodeJSON(r *Report, _ SourceFunc) ([]byte, error) { return indentedJSON(r) }

// indentedJSON leaves < and & as they are, since people read expressions in a baseline's diff.
func indentedJSON(value any) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(value)
	return out.Bytes(), err
}
