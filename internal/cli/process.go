package cli

import (
	"errors"
	"os"
	"os/exec"
	"os/signal"
	"syscall"
)

// ending is how a process ended.
type ending struct {
	status int
	signal syscall.Signal // 0 unless one killed it
}

// shellStatus is the status that a shell gives a process that a signal killed.
func shellStatus(s syscall.Signal) int { return 128 + int(s) }

// runWithSignals runs cmd and passes gojac's signals on to it, so that gojac
// outlives it and can still report.
func runWithSignals(cmd *exec.Cmd) (ending, error) {
	signals := make(chan os.Signal, len(passedSignals))
	for _, s := range passedSignals {
		if !signal.Ignored(s) { // as under nohup; the program inherits that
			signal.Notify(signals, s)
		}
	}
	if err := cmd.Start(); err != nil {
		return ending{}, err
	}
	done := make(chan error)
	go func() { done <- cmd.Wait() }()
	for {
		select {
		case s := <-signals:
			if !sentByTerminal(s) {
				_ = cmd.Process.Signal(s) // it may have just ended
			}
		case err := <-done:
			if exit := new(exec.ExitError); err != nil && !errors.As(err, &exit) {
				return ending{}, err
			}
			if status, ok := cmd.ProcessState.Sys().(syscall.WaitStatus); ok && status.Signaled() {
				return ending{shellStatus(status.Signal()), status.Signal()}, nil
			}
			return ending{status: cmd.ProcessState.ExitCode()}, nil
		}
	}
}

// killedBy is the error of a command that is to end as its program did.
type killedBy syscall.Signal

func (k killedBy) Error() string { return syscall.Signal(k).String() }

// passOn ends gojac by the signal where it can, and else returns a shell's status for it.
func (k killedBy) passOn() int {
	dieOf(syscall.Signal(k))
	return shellStatus(syscall.Signal(k))
}
