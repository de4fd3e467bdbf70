package history

import (
	"fmt"
	"testing"

	"scribe/store/internal/checkout"
)

// BenchmarkReaders shows where git overtakes go-git. Each run starts a reader
// afresh, as a command does. The limits in library.go and in package checkout
// stand near the size at which git is 1.5 times faster.
func BenchmarkReaders(b *testing.B) {
	const commitAll = " && git add -A && git commit -q -m files"
	const importCommits = `seq %d | awk '{print "commit refs/heads/main\ncommitter a <a@example.com> " $1 " +0000\ndata 0\n"}' | git fast-import --quiet`

	for _, question := range []struct {
		name, script string
		sizes        []int
		ask          func(r reader, head string) error
	}{
		{"files in the index", "for i in $(seq %d); do echo $i > some-folder-and-a-file-name-$i.go; done" + commitAll, []int{100, 500, 2000, 10_000}, askStaged},
		{"KB in a blob", "seq 1000000 | head -c %d000 > log" + commitAll, []int{10, 250, 1000, 5000}, askBlob},
		{"commits to walk", importCommits + " && git tag first $(git rev-list --max-parents=0 HEAD)", []int{30, 100, 300, 3000}, askBase},
		{"packed objects", importCommits, []int{1000, 30_000, 100_000, 300_000}, askCommit},
	} {
		for _, size := range question.sizes {
			dir := build(b, "git init -q -b main && "+fmt.Sprintf(question.script, size))
			found, _ := checkout.Find(dir)
			head := shell(b, dir, "git rev-parse HEAD")

			for name, open := range map[string]func() reader{
				"go-git": func() reader { return openLibrary(found, false) },
				"git":    func() reader { return &program{dir: dir} },
			} {
				b.Run(fmt.Sprintf("%d %s/%s", size, question.name, name), func(b *testing.B) {
					for b.Loop() {
						r := open()
						if err := question.ask(r, head); err != nil {
							b.Fatal(err)
						}
						r.close()
					}
				})
			}
		}
	}
}

func askStaged(r reader, head string) error {
	_, err := r.staged(head)
	return err
}

func askCommit(r reader, head string) error {
	_, err := r.commit(head)
	return err
}

func askBlob(r reader, head string) error {
	commit, err := r.commit(head)
	if err != nil {
		return err
	}
	entries, err := r.tree(commit.Tree)
	if err != nil {
		return err
	}
	_, err = r.blob(entries[0].id)
	return err
}

func askBase(r reader, head string) error {
	first, err := r.resolve("first")
	if err == nil {
		_, err = r.mergeBases(first, head)
	}
	return err
}
