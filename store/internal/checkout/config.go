package checkout

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/format/config"
)

// Config reads the repository's own settings file with go-git. It does not
// follow that file's includes.
func (c Checkout) Config() (*config.Config, error) {
	settings := config.New()
	content, err := os.ReadFile(filepath.Join(c.CommonDir, "config"))
	if errors.Is(err, fs.ErrNotExist) {
		return settings, nil
	}
	if err != nil {
		return nil, err
	}
	return settings, config.NewDecoder(bytes.NewReader(content)).Decode(settings)
}

// Setting returns the value of a key of that file, such as "merge.scribe.driver", or "".
func (c Checkout) Setting(key string) (string, error) {
	settings, err := c.Config()
	if err != nil {
		return "", err
	}

	section, rest, _ := strings.Cut(key, ".")
	if dot := strings.LastIndexByte(rest, '.'); dot >= 0 {
		return settings.Section(section).Subsection(rest[:dot]).Option(rest[dot+1:]), nil
	}
	return settings.Section(section).Option(rest), nil
}

// CheckFormat returns an error for a repository that only git can read.
func (c Checkout) CheckFormat() error {
	settings, err := c.Config()
	if err != nil {
		return fmt.Errorf("its config cannot be read: %w", err)
	}

	extensions := settings.Section("extensions")
	if format := strings.ToLower(extensions.Option("objectFormat")); format != "" && format != "sha1" {
		return fmt.Errorf("its objects are named by %s", format)
	}
	if storage := strings.ToLower(extensions.Option("refStorage")); storage != "" && storage != "files" {
		return fmt.Errorf("its refs are stored as %s", storage)
	}
	return nil
}
