// Package claims says which agent works on which checklist item.
//
// Claims are local to a clone and shared by its worktrees. They lie in one file
// for each project, which git never sees, and change only under its lock. No
// other command writes to it while an agent works: whether a claim has ended is
// worked out when it is read, from the checklists and logs of the worktrees.
package claims

import (
	"slices"
	"strings"
	"time"

	"scribe/cmd/internal/checklist"
	"scribe/markdown"
	"scribe/store/install"
)

// Holder is an agent, as far as it can be told from others.
type Holder struct {
	Agent string `json:"agent"`

	// A name that the caller did not give, or a client's, may be that of many. The
	// worktree and the MCP server's process then tell them apart.
	OnlyIn  string `json:"only_in,omitempty"`
	Process int    `json:"process,omitempty"`
}

// IsClient reports whether a name is one that install gives to every session of a client.
func IsClient(agent string) bool {
	return slices.Contains(install.ClientNames(), strings.ToLower(agent))
}

// Claim is an item that an agent took.
type Claim struct {
	ID   string `json:"id,omitempty"`
	Text string `json:"text"` // It identifies an item that has no ID.
	Holder
	Worktree string    `json:"worktree"` // The workspace that it was taken in.
	Since    time.Time `json:"since"`
	Active   time.Time `json:"active"` // When the holder last showed that it is at work.

	// A tick ends the claim. Its record stays, so that a worktree which has yet
	// to merge the tick does not hand out the item again.
	Ticked   bool     `json:"ticked,omitempty"`
	OldTicks []string `json:"old_ticks,omitempty"` // The workspaces where it was ticked before it was taken.
	TickedIn string   `json:"-"`                   // A workspace where the tick stands.
}

func (c Claim) isOf(it markdown.Item) bool {
	if c.ID != "" {
		return c.ID == it.ID
	}

	return c.Text == it.Label
}

// isHeldBy reports whether the claim is live, and that of a caller in a workspace.
// A server takes over the claim of one that has ended.
func (c Claim) isHeldBy(caller Holder, workspace string) bool {
	if c.Ticked || c.Agent != caller.Agent {
		return false
	}

	isBound := c.OnlyIn != "" || caller.OnlyIn != ""
	if isBound && c.Worktree != workspace {
		return false
	}

	isOtherServer := c.Process != 0 && caller.Process != 0 && c.Process != caller.Process

	return !isOtherServer || !isRunning(c.Process)
}

// Taken is an item that is open here, with its claim.
type Taken struct {
	Item  checklist.Item
	Claim Claim
}

// Work is a checklist as one caller finds it.
type Work struct {
	Agenda checklist.Agenda
	Own    *Taken           // The caller's claim.
	Free   []checklist.Item // Ready, and no one's.
	Others []Taken          // Claimed by others, or ticked in another worktree.
}

func workOf(agenda checklist.Agenda, claims []Claim, caller Holder, workspace string) Work {
	work := Work{Agenda: agenda}
	for _, it := range agenda.Items {
		i := slices.IndexFunc(claims, func(c Claim) bool { return c.isOf(it.Item) })
		switch {
		case it.Checked:
		case i < 0 && it.IsReady():
			work.Free = append(work.Free, it)
		case i < 0:
		case work.Own == nil && claims[i].isHeldBy(caller, workspace):
			work.Own = &Taken{Item: it, Claim: claims[i]}
		default:
			work.Others = append(work.Others, Taken{Item: it, Claim: claims[i]})
		}
	}

	return work
}

// renewed returns when an agent was last active, given the times of its entries.
// One that comes after the idle time has passed renews nothing.
func renewed(active time.Time, entries []time.Time, idle func(from, to time.Time) bool) time.Time {
	slices.SortFunc(entries, time.Time.Compare)
	for _, written := range entries {
		if written.After(active) && !idle(active, written) {
			active = written
		}
	}

	return active
}
