package templates

import (
	"fmt"
	"slices"

	"scribe/store/templates/internal/jinja"
)

// pythonMetadata has, empty, the keys that the Python Scribe always gave its
// templates. Templates that were written for it read them without asking.
const pythonMetadata = `{
	"summary": "", "is_rotation": false, "version": "1.0", "status": "active",
	"problem_statement": {"context": "", "goals": [], "non_goals": [], "success_metrics": []},
	"requirements": {"functional": [], "non_functional": [], "assumptions": [], "risks": []},
	"architecture_overview": {"summary": "", "components": [], "data_flow": "", "external_integrations": ""},
	"subsystems": [], "directory_structure": "",
	"data_storage": {"datastores": [], "indexing": "", "migrations": ""},
	"testing_strategy": {"unit": "", "integration": "", "manual": "", "observability": ""},
	"deployment": {"environments": "", "release": "", "config": "", "ownership": ""},
	"open_questions": [], "references": [], "appendix": "",
	"phases": [], "milestones": [], "sections": []
}`

// renderAsPython runs a template with the keys that the Python Scribe would have added.
func (s *Set) renderAsPython(name string, context Context) (string, error) {
	variables, err := context.variables()
	if err != nil {
		return "", err
	}
	usual, err := jinja.DecodeObject([]byte(pythonMetadata))
	if err != nil {
		return "", fmt.Errorf("the Python Scribe's metadata: %w", err)
	}

	metadata, _ := variables.Get("metadata")
	standIns := fillIn(metadata, usual)
	fillIn(variables, usual)

	// The bases read these, so reading one says nothing of who a template was written for.
	isRead := func(key string) bool {
		return slices.Contains([]string{"summary", "is_rotation", "version", "status"}, key)
	}
	return s.seeded(context).RenderWithStandIns(name, variables, slices.DeleteFunc(standIns, isRead))
}

// fillIn adds to a dict, and to those in it, the usual keys that they lack. It returns those keys.
func fillIn(into, usual jinja.Value) (added []string) {
	dict, isDict := into.(*jinja.Dict)
	usualDict, isUsualDict := usual.(*jinja.Dict)
	if !isDict || !isUsualDict {
		return nil
	}

	for key, empty := range usualDict.All() {
		if given, has := dict.Get(key); has {
			added = append(added, fillIn(given, empty)...)
		} else {
			dict.Set(key, empty)
			added = append(added, key)
		}
	}
	return added
}
