package page

import (
	"encoding/json"
	"regexp"
	"strings"
	"testing"

	"scribe/cmd/scribe-html/internal/snapshot"
)

func between(text, start, end string) string {
	_, rest, _ := strings.Cut(text, start)
	inside, _, _ := strings.Cut(rest, end)
	return inside
}

func written(t *testing.T, taken *snapshot.Snapshot) string {
	var page strings.Builder
	if err := Write(&page, taken); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestThePolicyAllowsOnlyThePagesOwnScriptAndStyles(t *testing.T) {
	page := written(t, &snapshot.Snapshot{})
	policy := between(page, `http-equiv="Content-Security-Policy" content="`, `"`)

	for _, want := range []string{
		"default-src 'none';",
		"script-src " + hashOf(between(page, "<script>", "</script>")) + ";",
		"style-src " + hashOf(between(page, "<style>", "</style>")) + ";",
	} {
		if !strings.Contains(policy, want) {
			t.Errorf("the policy lacks %q: %s", want, policy)
		}
	}
	if loose := regexp.MustCompile(`unsafe|self|http|\*`).FindString(policy); loose != "" {
		t.Errorf("the policy has %q: %s", loose, policy)
	}
}

func TestTextStaysInsideTheData(t *testing.T) {
	const text = "</script><!-- {{script}} {{data}} ##[error]x \n::error::x"
	page := written(t, &snapshot.Snapshot{Repository: text})
	data := between(page, `id="record">`, "</script>")

	var decoded snapshot.Snapshot
	if err := json.Unmarshal([]byte(data), &decoded); err != nil || decoded.Repository != text {
		t.Errorf("the data gives %q, %v", decoded.Repository, err)
	}
	if strings.ContainsAny(data, "<\n") || strings.Contains(data, "##[") {
		t.Errorf("a browser or a CI runner could act on the data: %s", data)
	}
}
