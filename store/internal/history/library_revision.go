package history

import (
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/object"
	"github.com/go-git/go-git/v5/plumbing/storer"
)

func (l *library) head() (string, error) {
	ref, err := storer.ResolveReference(l.storage, plumbing.HEAD)
	if errors.Is(err, plumbing.ErrReferenceNotFound) {
		return "", nil
	}
	if err != nil {
		return "", err
	}
	return ref.Hash().String(), nil
}

// resolve knows names and hashes, followed by any of "~N" and "^N".
func (l *library) resolve(revision string) (string, error) {
	name, way := cutSuffixes(strings.TrimSuffix(revision, "^{commit}"))
	if strings.ContainsAny(name+way, "{:") {
		return "", fmt.Errorf("only git reads a revision such as %q", revision)
	}

	id, err := l.lookUp(name)
	for err == nil && way != "" {
		digits, rest := cutSuffixes(way[1:])
		count, notNumber := strconv.Atoi(cmp.Or(digits, "1"))
		if notNumber != nil {
			return "", errUnknownRevision
		}

		if way[0] == '~' {
			id, err = l.ancestor(id, 1, count)
		} else {
			id, err = l.ancestor(id, count, min(count, 1))
		}
		way = rest
	}
	return id, err
}

// ancestor follows the parent with a number, counted from 1, for some steps.
func (l *library) ancestor(id string, parent, steps int) (string, error) {
	for range steps {
		commit, err := l.commit(id)
		if err != nil {
			return "", err
		}
		if parent < 1 || parent > len(commit.Parents) || l.isShallowEnd(id) {
			return "", errUnknownRevision
		}
		id = commit.Parents[parent-1]
	}
	return id, nil
}

func (l *library) isShallowEnd(id string) bool {
	ends, _ := l.storage.Shallow() // If they cannot be read, a parent will be found missing.
	return slices.Contains(ends, plumbing.NewHash(id))
}

// lookUp tries a name in git's order: a whole hash, a ref, the start of a hash.
func (l *library) lookUp(name string) (string, error) {
	const shortestHash = 4

	if name == "@" {
		name = "HEAD"
	}
	if plumbing.IsHash(name) {
		if id, err := l.peel(plumbing.NewHash(name)); err == nil {
			return id, nil
		}
		return "", errUnknownRevision
	}

	for _, rule := range plumbing.RefRevParseRules {
		ref := plumbing.ReferenceName(fmt.Sprintf(rule, name))
		if ref.Validate() != nil && !strings.HasSuffix(name, "_HEAD") {
			continue
		}
		if found, err := storer.ResolveReference(l.storage, ref); err == nil && !found.Hash().IsZero() {
			return l.peel(found.Hash())
		}
	}

	if len(name) < shortestHash || !isHex(name) {
		return "", errUnknownRevision
	}
	return l.expand(name)
}

// expand returns the one commit whose hash starts with some digits.
func (l *library) expand(digits string) (string, error) {
	prefix, _ := hex.DecodeString(digits[:len(digits)&^1]) // They are hex digits.
	hashes, err := l.storage.HashesWithPrefix(prefix)
	if err != nil {
		return "", err
	}

	var commits []string
	for _, hash := range hashes {
		if !strings.HasPrefix(hash.String(), digits) {
			continue
		}
		if id, err := l.peel(hash); err == nil && !slices.Contains(commits, id) {
			commits = append(commits, id)
		}
	}
	if len(commits) != 1 {
		return "", errUnknownRevision
	}
	return commits[0], nil
}

// peel returns the commit that an object is, or that a tag points to.
func (l *library) peel(hash plumbing.Hash) (string, error) {
	found, err := object.GetObject(l.storage, hash)
	if err != nil {
		return "", missingObject(hash.String())
	}

	switch found := found.(type) {
	case *object.Commit:
		return hash.String(), nil
	case *object.Tag:
		return l.peel(found.Target)
	}
	return "", errUnknownRevision
}
