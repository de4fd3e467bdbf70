package fingerprint

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-git/go-git/v5/config"
	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/filemode"
	"github.com/go-git/go-git/v5/plumbing/format/gitattributes"

	"scribe/store"
	"scribe/store/internal/checkout"
)

// hashWithoutGit is hashWithGit where there is no git program. It converts line
// ends, but runs no filter: a changed file that has one counts as other code
// than git would store, which can only withhold evidence.
func hashWithoutGit(c checkout.Checkout, files []*file) error {
	hasModes := isOn(c, "core.fileMode")
	hasLinks := isOn(c, "core.symlinks")
	ends := lineEnds{checkout: c, isAutomatic: hasAutoCRLF(c)}

	for _, f := range files {
		content, err := f.read(c.WorkTree)
		if err != nil {
			return store.FileError("read", f.name, err)
		}

		isStored := blobID(content) == f.id
		if !isStored && f.stat.mode != filemode.Symlink && ends.areConverted(f.name, content) {
			content = bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n"))
		}
		f.id = blobID(content)
		f.mode = f.modeToStore(hasModes, hasLinks)
	}
	return nil
}

func blobID(content []byte) string {
	return plumbing.ComputeHash(plumbing.BlobObject, content).String()
}

func (f *file) read(top string) ([]byte, error) {
	abs := filepath.Join(top, filepath.FromSlash(f.name))
	if f.stat.mode != filemode.Symlink {
		return os.ReadFile(abs)
	}
	target, err := os.Readlink(abs)
	return []byte(filepath.ToSlash(target)), err
}

// modeToStore takes from the index what the file system cannot say.
func (f *file) modeToStore(hasModes, hasLinks bool) filemode.FileMode {
	switch {
	case f.stat.mode == filemode.Symlink, f.mode == filemode.Symlink && !hasLinks:
		return filemode.Symlink
	case hasModes:
		return f.stat.mode
	case f.mode == filemode.Executable:
		return filemode.Executable
	}
	return filemode.Regular
}

func hasAutoCRLF(c checkout.Checkout) bool {
	value, _ := c.Setting("core.autocrlf") // As in isOn.
	if user, err := config.LoadConfig(config.GlobalScope); value == "" && err == nil {
		value = user.Raw.Section("core").Option("autocrlf")
	}
	return slices.Contains([]string{"true", "yes", "on", "1", "input"}, strings.ToLower(value))
}

// lineEnds knows which files git stores with LF in place of CRLF.
type lineEnds struct {
	checkout    checkout.Checkout
	isAutomatic bool
}

func (l lineEnds) areConverted(name string, content []byte) bool {
	if !bytes.Contains(content, []byte("\r\n")) {
		return false
	}

	isText := bytes.IndexByte(content, 0) < 0
	converts := l.isAutomatic && isText
	for _, attribute := range l.attributesOf(name) {
		switch {
		case attribute.Name() == "binary", attribute.Name() == "text" && attribute.IsUnset():
			converts = false
		case attribute.Name() == "text" && attribute.IsSet():
			converts = true
		case attribute.Name() == "text", attribute.Name() == "eol":
			converts = isText
		}
	}
	return converts
}

// attributesOf lists what the rules of the folders above a file say of it, the weakest first.
func (l lineEnds) attributesOf(name string) []gitattributes.Attribute {
	var attributes []gitattributes.Attribute
	parts := strings.Split(name, "/")
	for depth := range parts {
		dir := filepath.Join(l.checkout.WorkTree, filepath.Join(parts[:depth]...))
		rulesFile := filepath.Join(dir, ".gitattributes")
		if !statOf(rulesFile).mode.IsRegular() {
			continue
		}

		// Rules that cannot be read convert nothing, which can only withhold evidence.
		content, _ := os.ReadFile(rulesFile)
		rules, _ := gitattributes.ReadAttributes(bytes.NewReader(content), parts[:depth], depth == 0)
		for _, rule := range rules {
			if rule.Pattern != nil && rule.Pattern.Match(parts) {
				attributes = append(attributes, rule.Attributes...)
			}
		}
	}
	return attributes
}
