package report

import (
	"math"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"testing"
)

func names(t *testing.T, folder string) []string {
	t.Helper()
	entries, err := os.ReadDir(folder)
	must(t, err)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

func TestCheckWritableChangesNothing(t *testing.T) {
	folder := t.TempDir()
	existing := filepath.Join(folder, "old.json")
	must(t, os.WriteFile(existing, []byte("precious"), 0o666))
	must(t, CheckWritable(existing))
	must(t, CheckWritable(filepath.Join(folder, "new.HTML")))
	equal(t, "files", names(t, folder), []string{"old.json"})
	equal(t, "the existing file", contents(t, existing), "precious")
}

func TestUnwritablePaths(t *testing.T) {
	folder := t.TempDir()
	must(t, os.Mkdir(filepath.Join(folder, "folder.json"), 0o777))
	must(t, os.WriteFile(filepath.Join(folder, "locked.json"), nil, 0o444))
	for name, want := range map[string]string{
		"r.txt":              "must end in .json, .sarif or .html",
		"absent/r.json":      "absent does not exist",
		"folder.json":        "it is a folder",
		"locked.json":        "it is read-only",
		"locked.json/r.json": "",
	} {
		path := filepath.Join(folder, name)
		for _, err := range []error{CheckWritable(path), reportOf().Write(path, nil)} {
			if err == nil {
				t.Fatalf("%s: no error", name)
			}
			contains(t, err.Error(), path, want)
		}
	}
	equal(t, "files", names(t, folder), []string{"folder.json", "locked.json"})
}

func TestWriteNeverGivesNullOrNaN(t *testing.T) {
	empty := contents(t, written(t, &Report{}, "r.json", nil))
	contains(t, empty, `"version": 1`, `"packages": {}`, `"findings": []`)

	odd := Value{Digits: math.NaN(), DigitsLost: math.Inf(1)}
	r := reportOf(Finding{Kind: Unstable, Severity: Error, Operands: []Value{odd}, Result: &odd, Observer: &Observer{Value: odd}})
	lacks(t, contents(t, written(t, r, "r.json", nil)), "null")
	equal(t, "the report itself is unchanged", math.IsNaN(odd.Digits), true)
}

func TestWriteIsAtomic(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows does not replace a file that is open")
	}
	r := frozen(t)
	path := written(t, r, "r.json", nil)
	var workers sync.WaitGroup
	for range 4 {
		workers.Go(func() {
			for range 25 {
				if err := r.Write(path, nil); err != nil {
					t.Error(err)
				}
				if _, err := Read(path); err != nil {
					t.Error(err)
				}
			}
		})
	}
	workers.Wait()
	equal(t, "files", names(t, filepath.Dir(path)), []string{"r.json"})
}

func TestWriteKeepsLinksAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix links and permissions")
	}
	folder := t.TempDir()
	target, link := filepath.Join(folder, "target"), filepath.Join(folder, "link.json")
	must(t, os.WriteFile(target, nil, 0o600))
	must(t, os.Symlink(target, link))
	must(t, reportOf().Write(link, nil))
	contains(t, contents(t, target), `"findings"`)
	info, err := os.Stat(target)
	must(t, err)
	equal(t, "permissions", info.Mode().Perm(), 0o600)
}
