//go:build !unix

package child

import (
	"errors"
	"os"
)

func caughtSignals() []os.Signal {
	return []os.Signal{os.Interrupt}
}

// pass has nothing to do: the console sends Ctrl-C to the command too.
func (r running) pass(os.Signal) {}

func openTerminal(*os.File) (ourEnd, childEnd *os.File, err error) {
	return nil, nil, errors.ErrUnsupported
}

func outcomeOf(state *os.ProcessState) Outcome {
	return Outcome{ExitCode: state.ExitCode()}
}

// RaiseSignal does nothing on a system where no signal ends a command.
func (o Outcome) RaiseSignal() {}
