//go:build unix

package store

import (
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
)

// runAsNobody runs the current test again as a user whom permissions bind.
func runAsNobody(t *testing.T) {
	const nobody = 65534

	self, err := os.Executable()
	check(t, err)
	program, err := os.ReadFile(self)
	check(t, err)

	dir, err := os.MkdirTemp("", "scribe-test")
	check(t, err)
	defer os.RemoveAll(dir)
	check(t, os.Chmod(dir, 0o777))
	check(t, os.WriteFile(filepath.Join(dir, "test"), program, 0o777))

	cmd := exec.Command(filepath.Join(dir, "test"), "-test.run=^"+t.Name()+"$")
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "TMPDIR="+dir)
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState == nil {
		t.Skip("permissions do not bind root, and no other user can be taken: ", err)
	}
	if err != nil {
		t.Errorf("%v: %s", err, out)
	}
}
