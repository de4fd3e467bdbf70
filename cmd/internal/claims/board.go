package claims

import (
	"slices"
	"time"

	"scribe/cmd/internal/checklist"
	"scribe/cmd/internal/record"
	"scribe/markdown"
	"scribe/store/projects"
)

// keepTicks is how long a tick that has reached every worktree is remembered,
// for one that is yet to be made from an older commit.
const keepTicks = 7 * 24 * time.Hour

// Board is the claims on one project's checklist, for one caller.
type Board struct {
	Record   record.Record
	Project  *projects.Project
	Caller   Holder
	Now      time.Time
	ReadOnly bool // Look then saves nothing.
	Warn     func(format string, values ...any)
}

// Look returns how the checklist stands.
func (b Board) Look() (Work, error) {
	agenda, err := b.agenda()
	if err != nil {
		return Work{}, err
	}
	stored, err := b.file().read()
	if err != nil {
		return Work{}, err
	}

	worktrees := b.worktrees()
	defer worktrees.close()
	claims := b.settle(stored, worktrees)

	// Saving spares the next reader the search of the logs. A read-only clone does without.
	if !b.ReadOnly && !areSame(stored, claims) {
		_ = b.file().update(func(latest []Claim) ([]Claim, error) {
			if areSame(latest, stored) {
				return claims, nil
			}
			return latest, nil
		})
	}

	return workOf(agenda, claims, b.Caller, b.here()), nil
}

// Claim takes the first free item, unless the caller holds one already. The
// caller's claim is Work.Own, which is nil if nothing is free.
func (b Board) Claim() (work Work, wasHeld bool, err error) {
	worktrees := b.worktrees()
	defer worktrees.close()

	err = b.file().update(func(stored []Claim) ([]Claim, error) {
		// It is read under the lock, or a tick could come between this and the claims.
		agenda, err := b.agenda()
		if err != nil {
			return nil, err
		}
		claims := b.settle(stored, worktrees)

		work = workOf(agenda, claims, b.Caller, b.here())
		wasHeld = work.Own != nil
		switch {
		case wasHeld:
			own := &claims[slices.IndexFunc(claims, func(c Claim) bool { return c.isOf(work.Own.Item.Item) })]
			own.Active = b.Now
			if own.Process != 0 && b.Caller.Process != 0 {
				own.Process = b.Caller.Process
			}
		case len(work.Free) > 0:
			claims = append(claims, b.newClaim(work.Free[0].Item, worktrees))
		}

		work = workOf(agenda, claims, b.Caller, b.here())
		return claims, nil
	})

	return work, wasHeld, err
}

func (b Board) newClaim(it markdown.Item, worktrees *worktrees) Claim {
	claim := Claim{ID: it.ID, Text: it.Label, Holder: b.Caller, Worktree: b.here(), Since: b.Now, Active: b.Now}
	claim.OldTicks = worktrees.withTick(claim)

	return claim
}

// Release gives back what the caller holds, and returns that.
func (b Board) Release() (released []Claim, err error) {
	worktrees := b.worktrees()
	defer worktrees.close()

	err = b.file().update(func(stored []Claim) (kept []Claim, err error) {
		for _, claim := range b.settle(stored, worktrees) {
			if claim.isHeldBy(b.Caller, b.here()) {
				released = append(released, claim)
			} else {
				kept = append(kept, claim)
			}
		}
		return kept, nil
	})

	return released, err
}

// NoteTicks ends the claims on items that were just ticked, and forgets those
// whose tick was just taken back. It does nothing where there is no claim.
func (b Board) NoteTicks(items []markdown.Item) error {
	if stored, err := b.file().read(); err != nil || len(stored) == 0 {
		return err
	}

	return b.file().update(func(stored []Claim) (kept []Claim, err error) {
		for _, claim := range stored {
			i := slices.IndexFunc(items, claim.isOf)
			switch {
			case i < 0:
			case items[i].Checked:
				claim.Ticked = true
				claim.OldTicks = slices.DeleteFunc(claim.OldTicks, func(root string) bool { return root == b.here() })
			default:
				continue
			}
			kept = append(kept, claim)
		}
		return kept, nil
	})
}

// settle returns the claims that still count, brought up to date.
func (b Board) settle(stored []Claim, worktrees *worktrees) []Claim {
	var claims []Claim
	for _, claim := range stored {
		ticks := worktrees.withTick(claim)
		claim.OldTicks = slices.DeleteFunc(slices.Clone(claim.OldTicks), func(root string) bool { return !slices.Contains(ticks, root) })
		ticks = slices.DeleteFunc(ticks, func(root string) bool { return slices.Contains(claim.OldTicks, root) })

		switch {
		case len(ticks) > 0 && b.Now.Sub(claim.Active) > keepTicks && !worktrees.hasOpen(claim):
			continue
		case len(ticks) > 0:
			claim.Ticked = true
			claim.TickedIn = ticks[0]
		case claim.Ticked:
			continue // The tick was taken back, or its worktree is gone.
		case b.isIdle(claim.Active, b.Now):
			claim.Active = renewed(claim.Active, worktrees.activity(claim, b.Now), b.isIdle)
			if b.isIdle(claim.Active, b.Now) {
				continue
			}
		}
		claims = append(claims, claim)
	}

	return claims
}

func (b Board) isIdle(from, to time.Time) bool {
	limit := b.Record.Settings.ClaimIdleMinutes

	return limit > 0 && to.Sub(from).Minutes() > limit
}

func (b Board) agenda() (checklist.Agenda, error) {
	return checklist.Read(b.Record, b.Project)
}

func (b Board) here() string {
	return b.Record.Workspace.Root()
}
