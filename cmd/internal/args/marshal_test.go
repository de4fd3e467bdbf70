package args

import (
	"testing"
	"time"
)

func TestATimeThatJSONCannotHoldBecomesTheNearestThatItCan(t *testing.T) {
	type row struct {
		At *time.Time `json:"at"`
	}
	late := time.Date(10000, 1, 1, 4, 0, 0, 0, time.UTC)
	early := time.Date(-1, 1, 1, 0, 0, 0, 0, time.UTC)
	oddZone := time.Date(2026, 3, 2, 0, 0, 0, 0, time.FixedZone("", 25*3600))

	for want, value := range map[string]any{
		`"9999-12-31T23:59:59Z"`:               late,
		`[{"at":"0001-01-01T00:00:00Z"}]`:      []row{{At: &early}},
		`{"a":"2026-02-28T23:00:00Z"}`:         map[string]any{"a": oddZone},
		`[{"at":null},"0001-01-01T00:00:00Z"]`: []any{row{}, early},
	} {
		if got := string(Marshal(value)); got != want {
			t.Errorf("got %s, not %s", got, want)
		}
	}
}
