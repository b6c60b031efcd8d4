package service

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/store"
)

// TagRequest names a revision, or takes the name away. It is also the body of the record.
type TagRequest struct {
	Name string `json:"name"`
	// Revision is a number or another tag. It is the newest if empty.
	Revision string `json:"revision,omitempty"`
	// Move allows a tag that names another revision to be moved, and Delete removes it. Both need a reason.
	Move   bool   `json:"move,omitempty"`
	Delete bool   `json:"delete,omitempty"`
	Reason string `json:"reason,omitempty"`
}

// Tagged is what Tag did.
type Tagged struct {
	// ID is the audit record. It is empty if the tag already named that revision.
	ID   string `json:"id,omitempty"`
	Name string `json:"name"`
	// Revision is 0 for a tag that was deleted.
	Revision int64 `json:"revision"`
}

var tagName = regexp.MustCompile(`^[A-Za-z][\w.-]{0,63}$`)

// Tag gives a revision a name that can stand for its number.
func (s *Service) Tag(ctx context.Context, request TagRequest) (*Tagged, error) {
	if !tagName.MatchString(request.Name) || strings.EqualFold(request.Name, newest) {
		return nil, problem.New(problem.Invalid, "%q cannot name a tag", problem.Shorten(request.Name)).
			WithHint("start with a letter, and use up to 64 letters, digits, _, . and -, as in fy2026; %s is the newest revision", newest)
	}
	if request.Delete && (request.Move || request.Revision != "") {
		return nil, problem.New(problem.Invalid, "a tag cannot be both deleted and given a revision")
	}
	if request.Move || request.Delete {
		if err := needReason(request.Reason, "moving or deleting a tag"); err != nil {
			return nil, err
		}
	}
	header := newHeader(ctx, kindTag, audit.Catalog{})
	if header.Name = request.Name; !request.Delete {
		c, err := s.revisionAt(ctx, At{Revision: request.Revision})
		if err != nil {
			return nil, err
		}
		header.Catalog = c.logged()
	}
	err := s.logAct(ctx, header, request, request.check)
	if errors.Is(err, errTaggedAlready) {
		header.ID = ""
	} else if err != nil {
		return nil, err
	}
	return &Tagged{ID: header.ID, Name: request.Name, Revision: header.Catalog.Revision}, nil
}

var errTaggedAlready = errors.New("the tag already names that revision")

func (request TagRequest) check(ctx context.Context, tx store.Querier, r *audit.Record) error {
	tags, err := store.Tags(ctx, tx, r.Index)
	switch old, exists := tags[request.Name]; {
	case err != nil:
		return err
	case request.Delete && !exists:
		return unknownTag(request.Name, tags)
	case exists && old.Revision == r.Catalog.Revision:
		return errTaggedAlready
	case exists && !request.Move && !request.Delete:
		return problem.New(problem.Conflict, "the tag %s names revision %d", request.Name, old.Revision).
			WithHint("choose another name, or move it with --move -m WHY")
	}
	return nil
}

func (s *Service) tagged(ctx context.Context, name string) (int64, error) {
	tags, err := store.Tags(ctx, s.db, 0)
	if _, exists := tags[name]; err == nil && !exists {
		err = unknownTag(name, tags)
	}
	return tags[name].Revision, err
}

func unknownTag(name string, tags map[string]store.Tag) error {
	p := problem.New(problem.NotFound, "the catalog has no revision or tag %q", problem.Shorten(name))
	if meant, near := problem.Nearest(name, slices.Collect(maps.Keys(tags))); near {
		return p.WithHint("did you mean %q?", meant)
	}
	return p.WithHint("`engine catalog log` lists the revisions, and `engine catalog tag` the tags")
}

// TagsRequest asks for all tags.
type TagsRequest struct{}

// TagList holds the tags, those of the newest revision first.
type TagList struct {
	Tags []store.Tag `json:"tags"`
}

// Tags lists the tags.
func (s *Service) Tags(ctx context.Context, _ TagsRequest) (*TagList, error) {
	tags, err := store.Tags(ctx, s.db, 0)
	if err != nil {
		return nil, err
	}
	list := &TagList{Tags: slices.AppendSeq([]store.Tag{}, maps.Values(tags))}
	slices.SortFunc(list.Tags, func(a, b store.Tag) int {
		return cmp.Or(cmp.Compare(b.Revision, a.Revision), cmp.Compare(a.Name, b.Name))
	})
	return list, nil
}

// of lists the names of one revision.
func (l *TagList) of(revision int64) []string {
	var names []string
	for _, tag := range l.Tags {
		if tag.Revision == revision {
			names = append(names, tag.Name)
		}
	}
	return names
}
