package markdown

import "testing"

func TestASectionIsFoundWithoutTheInvisiblePartOfAnEmoji(t *testing.T) {
	d := mustParse(t, "# 🏗️ Architecture Guide\n\nText.\n")
	for _, typed := range []string{"-architecture-guide", "architecture-guide", "Architecture Guide"} {
		if _, err := d.Section(typed); err != nil {
			t.Errorf("%s: %v", typed, err)
		}
	}
}
