//go:build !unix

package cli

import (
	"os"
	"syscall"
)

var passedSignals = []os.Signal{os.Interrupt}

// sentByTerminal is always true here: a console sends Ctrl-C to all its processes.
func sentByTerminal(os.Signal) bool { return true }

// dieOf does nothing here, where a process cannot signal itself.
func dieOf(syscall.Signal) {}
