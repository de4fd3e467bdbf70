package store

// Watch lets the caller of a change follow its waits, and give it up. Either field may be nil.
type Watch struct {
	// Cancelled is closed once the change is no longer wanted. That ends a wait for
	// a lock, and refuses the first write. After a write it is ignored, so that an
	// operation of several steps is finished.
	Cancelled <-chan struct{}
	// Waiting is told of a lock that another process holds, and then "" when that wait is over.
	Waiting func(lock string)
}

// SetWatch sets what the workspace's changes report to.
func (w *Workspace) SetWatch(watch Watch) {
	w.watch = watch
}

// cancelled returns the channel that gives a change up, or nil if nothing can.
func (w *Workspace) cancelled() <-chan struct{} {
	if w.hasWritten.Load() {
		return nil
	}
	return w.watch.Cancelled
}

func (w *Workspace) checkCancelled() error {
	select {
	case <-w.cancelled():
		return errCancelled()
	default:
		return nil
	}
}

func errCancelled() error {
	return Errorf("CANCELLED", "the change was cancelled, and nothing was written")
}
