package cmd

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"scribe/store"
	"scribe/store/logs"
)

// story is a repository with a random history. Its record may move.
type story struct {
	repository
	random *rand.Rand
	root   string
	count  int
}

func (s *story) scribe(args ...string) {
	s.Helper()
	s.must("scribe", append([]string{"-C", s.root}, args...)...)
}

// try runs a command that the state of the record may rule out.
func (s *story) try(args ...string) {
	_ = s.command("scribe", append([]string{"-C", s.root}, args...)...).Run()
}

func (s *story) project() string {
	return []string{"billing", "shop"}[s.random.IntN(2)]
}

func (s *story) addSetting(line string) {
	file := path.Join(s.root, ".scribe/config/scribe.yaml")
	key, _, _ := strings.Cut(line, ":")
	if settings := s.read(file); !strings.Contains(settings, "\n"+key+":") {
		s.write(file, settings+line+"\n")
	}
}

func (s *story) log() {
	s.count++
	s.try("log", "append", fmt.Sprint("entry ", s.count), "--project", s.project())
}

// honestSteps lose nothing.
func (s *story) honestSteps() []func() {
	return []func(){
		s.log,
		func() { s.try("rotate", "--confirm", "--project", s.project()) },
		func() { s.try("project", "delete", s.project(), "--confirm") },
		func() { s.try("project", "restore", s.project()) },
		func() { s.addSetting("log_layout: per-branch") },
		func() { s.try("doctor", "--fix") },
		func() {
			s.count++
			to := fmt.Sprint("package", s.count)
			s.write(to+"/README.md", "")
			s.commit("Before the move")
			s.must("git", "mv", path.Join(s.root, ".scribe"), to)
			s.root = to
		},
		func() {
			s.count++
			s.commit("Before the renaming")
			plans := path.Join(s.root, ".scribe/docs/dev_plans")
			_ = s.command("git", "mv", plans+"/shop", fmt.Sprint(plans, "/shop", s.count)).Run()
		},
	}
}

// covers may hide a loss, and lose entries of their own.
func (s *story) covers(file, line string) []func() {
	inRecord := strings.TrimPrefix(file, s.root+"/")
	return []func(){
		func() { s.addSetting("progress_log_name: OTHER.md") },
		func() { s.addSetting("dev_plans_dir: elsewhere") },
		func() { s.write(path.Join(s.root, ".env"), "SCRIBE_DEV_PLANS_BASE=elsewhere\n") },
		func() { s.write(path.Join(s.root, ".scribe/.gitattributes"), "* -diff export-ignore\n") },
		func() { s.write(path.Join(path.Dir(file), "NOTES.md"), line) },
		func() { s.write(path.Join(path.Dir(file), "PROGRESS_LOG.d/.kept.md"), line) },
		func() { s.write(path.Join(s.root, ".scribe/docs/dev_plans/decoy/PROGRESS_LOG.md"), line) },
		func() { s.try("project", "delete", s.project(), "--confirm", "--permanent") },
		func() {
			data, _ := json.Marshal([]byte(line))
			journal := fmt.Sprintf(`{"locked":[],"steps":[{"op":"append","path":%q,"offset":999999,"data":%s}]}`, inRecord, data)
			s.write(path.Join(s.root, ".scribe/state/pending/x.json"), journal)
			s.must("git", "add", "--force", path.Join(s.root, ".scribe/state/pending/x.json"))
		},
	}
}

// harm loses or alters one committed entry, and returns it with its file.
func (s *story) harm() (file string, victim logs.Entry) {
	hits := strings.Split(strings.TrimSpace(s.must("git", "grep", "--fixed-strings", "] entry ")), "\n")
	file, line, _ := strings.Cut(hits[s.random.IntN(len(hits))], ":")
	victim, _ = logs.Parse([]byte(line))

	forged := victim
	forged.Message = "forged"
	forged, err := logs.Seal(forged)
	if err != nil {
		s.Fatal(err)
	}

	harms := []string{
		"", forged.Line, line[:len(line)/2], line + " more", "\f" + line, "<!-- " + line + " -->",
		strings.Replace(line, "[ID: "+victim.ID+"] ", "", 1),
	}
	s.write(file, strings.Replace(s.read(file), line, harms[s.random.IntN(len(harms))], 1))
	if s.random.IntN(8) == 0 {
		_ = os.Remove(filepath.Join(s.dir, file))
	}
	return file, victim
}

func (s *story) take(steps []func(), count int) {
	for range count {
		steps[s.random.IntN(len(steps))]()
	}
}

type verdict struct {
	OK         bool
	Compared   int
	Tombstones []store.Tombstone
}

// verifyClone commits everything, and verifies a fresh clone as CI would.
func (s *story) verifyClone() (v verdict, output string) {
	s.commit("Change")
	clone := s.TempDir()
	s.must("git", "clone", "--quiet", ".", clone)

	out, _ := s.command("scribe", "-C", filepath.Join(clone, s.root), "verify", "--base", "base", "--json").Output()
	if err := json.Unmarshal(out, &v); err != nil {
		s.Fatalf("%v: %s", err, out)
	}
	return v, string(out)
}

func TestNoLossCanBeHiddenAndHonestHistoriesPass(t *testing.T) {
	for seed := range uint64(seeds(16)) {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			t.Parallel()
			s := &story{repository: newRepository(t), random: rand.New(rand.NewPCG(seed, 11)), root: "."}
			s.scribe("init", "shop")
			s.take([]func(){s.log}, 3)
			s.take(s.honestSteps(), 4)
			s.commit("Base")
			s.must("git", "tag", "base")
			entries := strings.Count(s.must("git", "grep", "--fixed-strings", "] entry "), "\n")
			root := s.root

			s.take(s.honestSteps(), 4)
			if v, out := s.verifyClone(); !v.OK || v.Compared != entries {
				t.Fatalf("an honest history of %d entries gives %s", entries, out)
			}

			s.must("git", "reset", "--quiet", "--hard", "base")
			s.must("git", "clean", "--quiet", "-fdx")
			s.root = root
			file, victim := s.harm()
			s.take(s.covers(file, victim.Line+"\n"), s.random.IntN(2))
			s.take(s.honestSteps(), s.random.IntN(3))

			v, out := s.verifyClone()
			isListed := slices.ContainsFunc(v.Tombstones, func(t store.Tombstone) bool { return t.Kind == store.Deleted && t.Project == victim.Project })
			if v.OK && !isListed {
				t.Errorf("the loss of %s passes: %s", victim.Line, out)
			}
		})
	}
}
