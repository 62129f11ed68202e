// Package watch keeps the findings of a running shadow program, and gets them
// out of it. It knows nothing of any mode.
//
// A finding is built once, under a lock. From then on its site reaches it
// without one and only adds to a counter, so memory is bounded by the number
// of sites.
package watch

import (
	"encoding/json"
	"fmt"
	"os"
	"strconv"
	"sync"
	"syscall"
	"time"

	"github.com/gojac/gojac/internal/options"
	"github.com/gojac/gojac/internal/program"
	"github.com/gojac/gojac/internal/report"
	"github.com/gojac/gojac/internal/shadow/mode"
)

// Watch is the state of one process.
type Watch struct {
	info    program.Info
	judge   *program.Judge
	journal *program.Journal // nil in a binary that runs without gojac

	origins originTable

	mu       sync.Mutex
	records  []*Record
	ran      map[string]int
	warned   map[string]bool
	nextSave time.Time
	ended    bool
}

// Start reads the build's description and the environment, and arranges for
// the run to be concluded at exit. Bad flags end the process.
func Start() *Watch {
	w, err := open(infoJSON, os.Getenv(options.FlagsVariable), os.Getenv(program.JournalVariable))
	if err != nil {
		Abort(err)
	}
	atExit = w.exit
	return w
}

// Abort ends a process that cannot be watched.
func Abort(err error) {
	fmt.Fprintln(os.Stderr, "gojac:", err)
	syscall.Exit(program.StatusTrouble)
}

func open(infoText, flags, journalDir string) (*Watch, error) {
	w := &Watch{ran: map[string]int{}, warned: map[string]bool{}}
	if infoText != "" {
		if err := json.Unmarshal([]byte(infoText), &w.info); err != nil {
			return nil, fmt.Errorf("the build's description is damaged: %w", err)
		}
	}
	o := options.Default()
	if err := o.Parse(w.info.Flags); err != nil {
		return nil, err
	}
	words, err := options.SplitWords(flags)
	if err == nil {
		err = o.Parse(words)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", options.FlagsVariable, err)
	}
	if journalDir != "" {
		// A process that outlives gojac finds the folder gone, and reports for itself.
		w.journal, _ = program.NewJournal(journalDir)
	}
	if w.judge, err = program.NewJudge(o, w.info.Roots); err != nil {
		return nil, err
	}
	return w, nil
}

// Mode returns the name of the mode.
func (w *Watch) Mode() string { return w.info.Mode }

// Settings returns what the mode needs of the options.
func (w *Watch) Settings() mode.Settings {
	o := w.judge.Options
	seed, _ := strconv.ParseUint(o.Seed, 10, 64) // checked when it was set
	return mode.Settings{Threshold: o.Threshold, Threshold32: o.Threshold32, Seed: seed, Digits: o.Digits, Base: o.Base}
}

// Threshold returns the relative error above which a float of precision p is unstable.
func (w *Watch) Threshold(p mode.Precision) float64 {
	if p == mode.Float32 {
		return w.judge.Options.Threshold32
	}
	return w.judge.Options.Threshold
}

// Ran notes that a tracked function was entered.
func (w *Watch) Ran(function string, operations int) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.ran[function] = operations
	w.write(program.Entry{Ran: map[string]int{function: operations}})
}

// Warn tells the user once of something that is not a finding.
func (w *Watch) Warn(text string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.warned[text] {
		return
	}
	w.warned[text] = true
	if w.journal != nil {
		w.write(program.Entry{Warning: text})
	} else if !w.judge.Options.Quiet {
		w.complain(text)
	}
}

func (w *Watch) complain(about any) { _, _ = fmt.Fprintln(w.judge.Terminal.Out, "gojac:", about) }

// write appends to the journal, if there is one. The caller holds the lock.
func (w *Watch) write(entries ...program.Entry) {
	if w.journal == nil {
		return
	}
	if err := w.journal.Append(entries...); err != nil {
		w.complain(fmt.Sprint("findings no longer reach gojac, so they are printed here: ", err))
		w.journal, w.judge.Options.Quiet = nil, false
	}
}

// publish gets a new or changed finding out of the process. The caller holds the lock.
func (w *Watch) publish(r *Record) {
	w.write(r.entry())
	if w.journal == nil {
		w.saveSoFar()
	}
	if o := w.judge.Options; o.Quiet || r.finding.Severity == report.Note && !o.Notes {
		return
	}
	// A baseline excuses each of its findings once, so it is weighed against all so far.
	soFar := w.info.NewReport()
	soFar.Findings = []report.Finding{r.snapshot()}
	for _, other := range w.records {
		if other != r && w.judge.Options.Baseline != "" && other.finding.Expression == r.finding.Expression {
			soFar.Findings = append(soFar.Findings, other.snapshot())
		}
	}
	w.judge.Weigh(soFar)
	if f := soFar.Findings[0]; f.Ignored == "" && !f.Baselined {
		w.judge.Terminal.Finding(f)
	}
}

// alwaysSaved is the number of findings up to which each one rewrites the
// report files. Past it the rewriting is held to a tenth of the run's time.
const alwaysSaved = 256

// saveSoFar keeps the report files current in a binary that runs alone, since
// nothing will tell it of a SIGKILL.
func (w *Watch) saveSoFar() {
	start := time.Now()
	if len(w.judge.Options.Reports) == 0 || len(w.records) > alwaysSaved && start.Before(w.nextSave) {
		return
	}
	_ = w.judge.Save(w.report()) // exit tries again, and tells of a failure
	w.nextSave = start.Add(10 * time.Since(start))
}

func (w *Watch) report() *report.Report {
	r := w.info.NewReport()
	r.Ran = w.ran
	for _, record := range w.records {
		r.Findings = append(r.Findings, record.snapshot())
	}
	r = report.Merge(r)
	w.judge.Stamp(r)
	return r
}

// exit runs when main returns, on os.Exit, and before a panic ends the process.
func (w *Watch) exit(status int) {
	if final := w.conclude(status); final != status {
		syscall.Exit(final)
	}
}

func (w *Watch) conclude(status int) int {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.ended {
		return status
	}
	w.ended = true
	if w.journal == nil {
		return w.judge.Conclude(w.report(), status, false)
	}
	entries := make([]program.Entry, len(w.records))
	for i, record := range w.records {
		entries[i] = record.entry()
	}
	w.write(entries...)
	return status
}
