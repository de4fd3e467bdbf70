// Package files reads, searches and plans edits of any file in a workspace,
// for callers that are not trusted with its secrets.
//
// Its invariants:
//
//   - Nothing that Guard refuses is ever returned, in whole or in part.
//   - Nothing is written: an edit is a plan for the caller to carry out.
//   - Text is returned as UTF-8, whatever the file's encoding, and a reply
//     holds at most MaxReplyBytes of it. One that is cut says how to go on.
//   - Line numbers count from 1 in the file; chunks count from 0.
//
// The JSON tags of the options and results are the tools' arguments and reply
// keys. A zero option means its default.
package files

import (
	"bytes"
	"errors"
	"io"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/internal/portable"
	"scribe/store/text"
)

// MaxReplyBytes is the most text of a file that one reply holds.
const MaxReplyBytes = 128 << 10

// headSize is how much of a file is looked at for a private key.
const headSize = 64 << 10

// Guard returns the path, relative to the root and free of links, that name
// leads to. It refuses what lies outside the workspace or in .git, environment
// files and private keys. The path may be a folder, or not exist, and may be
// spelt in either Unicode form.
func Guard(w *store.Workspace, name string) (resolved string, err error) {
	if name == "" {
		return "", store.Invalid("the path is empty")
	}
	if resolved, err = w.Resolve(name); err != nil {
		return "", err
	}
	if stored := portable.Respell(w, resolved); stored != resolved {
		name = stored
		if resolved, err = w.Resolve(stored); err != nil {
			return "", err
		}
	}

	// A link that has a secret's name shows that its target is one.
	for _, spelling := range []string{resolved, filepath.Base(name)} {
		if kind := secretKind(spelling); kind != "" {
			return "", refuseSecret(name, kind)
		}
	}

	if info, err := w.Stat(resolved); err != nil || !info.Mode().IsRegular() {
		return resolved, nil // Whoever opens it reports why that fails.
	}
	file, _, err := w.OpenFile(resolved)
	if err != nil {
		return "", err
	}
	defer file.Close()

	head, err := readHead(file)
	if err != nil {
		return "", store.FileError("read", name, err)
	}
	if holdsKey(head) {
		return "", refuseSecret(name, "a private key, or holds one")
	}
	return resolved, nil
}

func refuseSecret(name, kind string) error {
	return store.Errorf("SANDBOX_VIOLATION", "%s is %s; the file tools never open secrets", name, kind)
}

func readHead(file io.ReaderAt) ([]byte, error) {
	head := make([]byte, headSize)
	n, err := file.ReadAt(head, 0)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return head[:n], err
}

// secretKind says what kind of secret a path names, or returns "".
func secretKind(name string) string {
	// Windows and macOS open a file under any case, and Windows drops
	// trailing dots and spaces.
	name = strings.TrimRight(strings.ToLower(name), ". ")
	if strings.Contains(name, ".env") && slices.ContainsFunc(strings.Split(name, "/"), isEnvironmentFile) {
		return "an environment file"
	}
	switch path.Base(name) {
	case "id_rsa", "id_dsa", "id_ecdsa", "id_ecdsa_sk", "id_ed25519", "id_ed25519_sk":
		return "a private key"
	}
	switch path.Ext(name) {
	case ".key", ".p8", ".p12", ".pfx", ".ppk", ".jks", ".keystore":
		return "a private key"
	}
	return ""
}

func isEnvironmentFile(name string) bool {
	return strings.HasPrefix(name, ".env") && name != ".env.example"
}

// holdsKey reports whether the head of a file has a private key in the PEM,
// OpenSSH, OpenPGP or PuTTY format. Text that only names a header has none.
func holdsKey(raw []byte) bool {
	head := raw[:min(len(raw), headSize)]
	if form := text.Sniff(head); form.Encoding != text.UTF8 {
		// Keys are ASCII, which this recovers from even a broken file.
		head = bytes.ReplaceAll(head, []byte{0}, nil)
	}

	head = bytes.TrimLeft(head, "\ufeff\ufffd \t\r\n")
	if bytes.HasPrefix(head, []byte("PuTTY-User-Key-File-")) {
		return true
	}

	for rest := head; ; {
		before, after, found := bytes.Cut(rest, []byte("-----BEGIN "))
		if !found {
			return false
		}
		label, body, _ := bytes.Cut(after[:min(len(after), 512)], []byte("-----"))
		opensFile := len(before) == 0 && len(rest) == len(head)
		if isKeyLabel(label) && (opensFile || hasBase64Run(body)) {
			return true
		}
		rest = after
	}
}

func isKeyLabel(label []byte) bool {
	return bytes.HasSuffix(bytes.TrimSuffix(label, []byte(" BLOCK")), []byte("PRIVATE KEY"))
}

// hasBase64Run looks for a line of key material, however it is quoted.
func hasBase64Run(body []byte) bool {
	const shortestLine = 40
	run := 0
	for _, c := range body {
		run++
		isLetter := 'a' <= c|0x20 && c|0x20 <= 'z'
		isDigit := '0' <= c && c <= '9'
		if !isLetter && !isDigit && c != '/' && c != '+' {
			run = 0
		}
		if run == shortestLine {
			return true
		}
	}
	return false
}
