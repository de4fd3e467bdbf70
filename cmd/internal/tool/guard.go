package tool

import "scribe/store"

// Guard runs work, and turns a fault of scribe's own into an error, so that it
// ends no server and shows no stack trace. what names the work in that error.
func Guard(what string, work func() error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = store.Errorf("INTERNAL_ERROR", "%s failed inside scribe: %v", what, fault).
				WithHint("please report this, with the arguments that you gave")
		}
	}()
	return work()
}

// GuardRendering is Guard for the rendering of a result. Its error says if the
// operation itself succeeded, so that nobody repeats a write.
func GuardRendering(result Result, render func()) error {
	what := "showing the result"
	if result.Envelope().OK {
		what = "the operation succeeded, but showing its result"
	}
	return Guard(what, func() error {
		render()
		return nil
	})
}
