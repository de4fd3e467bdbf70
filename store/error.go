package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"syscall"

	"scribe/store/text"
)

// Error is a failure that the user can act on. Programs match its Code, which
// never changes; Hint says what to do, often as a command.
type Error struct {
	Code    string
	Message string
	Hint    string
	Cause   error
}

// Errorf returns an Error with the code. As in fmt.Errorf, %w names a cause.
func Errorf(code, format string, args ...any) *Error {
	err := fmt.Errorf(format, args...)
	return &Error{Code: code, Message: err.Error(), Cause: errors.Unwrap(err)}
}

// Invalid returns the Error for an argument that cannot be used as given.
func Invalid(format string, args ...any) *Error {
	return Errorf("INVALID_ARGUMENT", format, args...)
}

func (e *Error) Error() string { return e.Message }

func (e *Error) Unwrap() error { return e.Cause }

// WithHint sets the hint and returns e.
func (e *Error) WithHint(format string, args ...any) *Error {
	e.Hint = fmt.Sprintf(format, args...)
	return e
}

// WithChoices hints at the known names nearest to an unknown one, or lists
// them if none is near. It returns e.
func (e *Error) WithChoices(unknown string, known []string) *Error {
	const most = 30
	if near := text.Near(unknown, known); len(near) > 0 {
		return e.WithHint("did you mean %s?", strings.Join(near, " or "))
	}
	if len(known) > most {
		return e.WithHint("choose from %s and %d more", strings.Join(known[:most], ", "), len(known)-most)
	}
	if len(known) > 0 {
		return e.WithHint("choose from %s", strings.Join(known, ", "))
	}
	return e
}

// FileError describes a failure of the system to act on a file, such as
// "read". It passes on nil and an Error unchanged.
func FileError(action, path string, err error) error {
	if err == nil || CodeOf(err) != "" {
		return err
	}

	var pathErr *fs.PathError
	var linkErr *os.LinkError
	if errors.As(err, &pathErr) {
		err = pathErr.Err
	} else if errors.As(err, &linkErr) {
		err = linkErr.Err
	}

	failure := Errorf("IO_ERROR", "cannot %s %s: %w", action, path, err)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		failure.Code = "FILE_NOT_FOUND"
	case errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.EROFS):
		failure.Code = "PERMISSION_DENIED"
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT), errors.Is(err, syscall.EFBIG):
		failure.Code = "DISK_FULL"
		failure.Hint = "free some space and run it again"
	}

	return failure
}

// CodeOf returns the code of the Error that err is or wraps, or "".
func CodeOf(err error) string {
	if known, ok := errors.AsType[*Error](err); ok {
		return known.Code
	}
	return ""
}

// IsMissing reports whether err means that a file is not there.
func IsMissing(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR)
}
