package doctor

// What to tell someone whose settings ask for the Python Scribe's PostgreSQL backend.
const (
	DatabaseIsNotWritten = "the storage backend is set to postgres, but scribe writes to the repository's files and not to the database"
	PushToDatabase       = "run scribe team push to copy the record there"
)

func (v *Visit) checkBackend() {
	if v.Settings.ExpectsDatabase() {
		v.note("storage backend", Advice, DatabaseIsNotWritten, PushToDatabase)
	}
}
