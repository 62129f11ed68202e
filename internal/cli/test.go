package cli

import (
	"context"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gojac/gojac/internal/gotool"
	"github.com/gojac/gojac/internal/program"
	"github.com/gojac/gojac/internal/report"
)

func newTestCommand() *cobra.Command {
	c := newCommandLine()
	c.options.Fail = report.FailOnError
	return withFlags(&cobra.Command{
		Use:   "test [flags] [go test flags] PACKAGES",
		Short: "Run tests and report where they lose digits",
		Long: `Run go test with a shadow beside every float. The findings of all packages follow
the tests' output, on standard error. If the tests pass and a finding is an
error, the status is 66. Put a test's own flag after -args if gojac has one of
the same name.`,
		Example: `  gojac test ./...
  gojac test -mode=interval -run=TestSolve -v ./linalg
  gojac test -report=gojac.json ./...     accept today's findings
  gojac test -baseline=gojac.json ./...   fail only on new ones`,
	}, c.allFlags(), func(_ *cobra.Command, args []string) error { return c.test(args) })
}

// takeTestArgs reads the command line as go test does: flags may stand on either
// side of the packages, and what is not known is for the test binary.
func (c *commandLine) takeTestArgs(args []string) (patterns, forBinary []string, err error) {
	for patternsEnded := false; ; {
		before := len(args)
		if args, err = c.takeFlags(args, c.allFlags(), gotool.Shaping, gotool.Reporting, gotool.Testing); err != nil || len(args) == 0 {
			return patterns, forBinary, err
		}
		patternsEnded = patternsEnded || isFlag(args[0]) || patterns != nil && len(args) < before
		switch {
		case args[0] == "-args" || args[0] == "--args" || args[0] == "--":
			return patterns, append(forBinary, args...), nil
		case patternsEnded:
			forBinary = append(forBinary, args[0])
		default:
			patterns = append(patterns, args[0])
		}
		args = args[1:]
	}
}

func (c *commandLine) test(args []string) error {
	if err := c.readEnvironment(); err != nil {
		return err
	}
	patterns, forBinary, err := c.takeTestArgs(args)
	if err != nil {
		return err
	}
	if patterns == nil && len(forBinary) > 1 && !slices.Contains(forBinary, "-args") && namesPackages(forBinary[len(forBinary)-1]) {
		return unknownFlag(forBinary[0]) // go test would pass the packages to the binary, and test this folder
	}
	request, onlyCompiles := c.request(patterns), c.goFlags.IsOn("c")
	request.Tests = true
	var judge *program.Judge
	if onlyCompiles {
		request.RunFlags = c.options.Words()
	} else if judge, err = program.NewJudge(c.options, nil); err != nil {
		return err
	}

	return c.withBuild(request, func(s *shadowBuild) error {
		// Compiling first tells a fault of gojac's from a failing test.
		if err := s.CompileTests(s.ctx); err != nil {
			return err
		}
		_, flags := c.goFlags.Without("vet").Split(gotool.Shaping)
		words := append(flags.Words(), "-vet=off") // vet cannot read a package that is only in the overlay
		if _, given := append(s.Env.Flags(), flags...).Last("count"); !given {
			words = append(words, "-count=1") // a cached result would hide the findings
		}
		cmd := s.Command(context.Background(), "test", slices.Concat(words, s.Patterns, forBinary)...)
		if onlyCompiles {
			output, err := cmd.CombinedOutput()
			if err != nil {
				return s.Explain(s.ctx, output, err)
			}
			s.progress.stop()
			_, err = os.Stdout.Write(output)
			return err
		}
		end, err := s.watch(cmd, judge.Options, false)
		if err != nil {
			return err
		}
		return s.conclude(judge, end, true)
	})
}

func namesPackages(word string) bool {
	return word == "." || strings.HasSuffix(word, "...")
}
