package web

import (
	"cmp"
	"crypto/rand"
	"net/http"
	"net/url"
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/access"
)

type signInPage struct {
	Faults faults
	// Next is the page that was asked for.
	Next string
	// Code is a one-time link's.
	Code  string
	SSO   bool
	Token field
}

func (v *visit) signInPage() error { return v.offerSignIn("", nil) }

// linkPage only offers a button, since mail scanners and chat previews open links too.
func (v *visit) linkPage() error { return v.offerSignIn(v.value("code"), nil) }

func (v *visit) offerSignIn(code string, err error) error {
	v.visitorToken = cmp.Or(v.cookie(visitorCookie), rand.Text())
	v.setCookie(visitorCookie, v.visitorToken, 0)
	v.w.Header().Set("Cache-Control", "no-store")
	return v.render(statusOf(err), "sign_in", signInPage{
		Faults: v.faults(err), Next: localPath(v.value("next")), Code: code, SSO: v.SSO != nil,
		Token: field{Name: "token", Label: "Token", Type: "password", Required: true, Focus: v.SSO == nil},
	})
}

func (v *visit) signInWithToken() error {
	session, err := v.Access.SignInWithToken(v.ctx, v.r.PostFormValue("token"))
	return v.enter(session, v.value("next"), err)
}

func (v *visit) signInWithLink() error {
	session, err := v.Access.SignInWithLink(v.ctx, v.r.PostFormValue("code"))
	return v.enter(session, "/", err)
}

var errNoSSO = problem.New(problem.NotFound, "this server has no single sign-on").WithHint("sign in with a token or a link")

func (v *visit) beginSSO() error {
	if v.SSO == nil {
		return errNoSSO
	}
	provider, attempt, err := v.SSO.Begin(v.ctx)
	if err != nil {
		return v.offerSignIn("", err)
	}
	const tenMinutes = 600
	v.setCookie(attemptCookie, url.Values{"attempt": {attempt}, "next": {v.value("next")}}.Encode(), tenMinutes)
	// The one redirect that leaves the site goes to the configured provider.
	http.Redirect(v.w, v.r, provider, http.StatusSeeOther)
	return nil
}

func (v *visit) finishSSO() error {
	if v.SSO == nil {
		return errNoSSO
	}
	kept, _ := url.ParseQuery(v.cookie(attemptCookie)) // Finish refuses a damaged attempt
	v.setCookie(attemptCookie, "", -1)
	session, err := v.SSO.Finish(v.ctx, kept.Get("attempt"), v.r.URL.Query())
	return v.enter(session, kept.Get("next"), err)
}

// enter ends a sign-in, well or badly.
func (v *visit) enter(session *access.Session, next string, err error) error {
	if err == nil && v.session != nil {
		err = v.Access.SignOut(v.ctx, v.session.Secret)
	}
	if err != nil {
		return v.offerSignIn("", err)
	}
	v.setCookie(sessionCookie, session.Secret, int(time.Until(session.Expires).Seconds())+1)
	v.redirect(next)
	return nil
}

func (v *visit) signOut() error {
	if err := v.Access.SignOut(v.ctx, v.session.Secret); err != nil {
		return err
	}
	v.setCookie(sessionCookie, "", -1)
	v.redirect("/sign-in")
	return nil
}
