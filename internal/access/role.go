// Package access says who is calling a server, and what they may do.
//
// A person is a name. All the tokens, links and sessions with one name are one actor in the log, and so one person to
// the rule that an author cannot approve their own proposal.
package access

import (
	"slices"
	"strings"

	"github.com/costwright/costwright/engine/problem"
)

// Role is what a person is trusted with. Each role may do all that those before it may.
type Role string

// The roles.
const (
	Viewer    Role = "viewer"
	Estimator Role = "estimator"
	Editor    Role = "editor"
	Approver  Role = "approver"
	Admin     Role = "admin"
)

// Roles lists the roles, least trusted first.
func Roles() []Role { return []Role{Viewer, Estimator, Editor, Approver, Admin} }

// ParseRole reads a role's name.
func ParseRole(text string) (Role, error) {
	role := Role(strings.ToLower(strings.TrimSpace(text)))
	if role.rank() >= 0 {
		return role, nil
	}
	const hint = "choose viewer, estimator, editor, approver or admin"
	if role == "" {
		return "", problem.New(problem.Missing, "a role is needed").In("", "role").WithHint(hint)
	}
	return "", problem.New(problem.UnknownName, "there is no role %q", problem.Shorten(text)).In("", "role").WithHint(hint)
}

// rank is -1 for anything that is not a role.
func (r Role) rank() int { return slices.Index(Roles(), r) }

// Permission is a kind of action. Its text completes "may not …".
type Permission string

// The permissions.
const (
	Read       Permission = "read the catalog and the log"
	Estimate   Permission = "run estimates and studies"
	Edit       Permission = "change the catalog or propose a change"
	Approve    Permission = "decide on proposals"
	Administer Permission = "administer the server"
)

// LeastRole is the first role that has the permission. Nobody has one that is not listed here.
func (p Permission) LeastRole() Role {
	switch p {
	case Read:
		return Viewer
	case Estimate:
		return Estimator
	case Edit:
		return Editor
	case Approve:
		return Approver
	case Administer:
		return Admin
	}
	return ""
}

// Can reports whether the role has a permission.
func (r Role) Can(p Permission) bool {
	least := p.LeastRole().rank()
	return least >= 0 && r.rank() >= least
}
