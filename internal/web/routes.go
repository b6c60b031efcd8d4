package web

import "github.com/costwright/costwright/internal/access"

// route is a page or a form, and who may use it. Nobody has the zero permission.
type route struct {
	pattern string
	needs   access.Permission
	handle  func(*visit) error
}

// anyone marks the ways to sign in.
const anyone access.Permission = "sign in"

// routes lists all that is served besides the static files. A GET changes nothing but who is signed in.
var routes = []route{
	{"GET /sign-in", anyone, (*visit).signInPage},
	{"POST /sign-in", anyone, (*visit).signInWithToken},
	{"GET " + access.LinkPath, anyone, (*visit).linkPage},
	{"POST " + access.LinkPath, anyone, (*visit).signInWithLink},
	{"GET /sign-in/sso", anyone, (*visit).beginSSO},
	{"GET " + access.CallbackPath, anyone, (*visit).finishSSO},
	{"POST /sign-out", access.Read, (*visit).signOut},

	{"GET /{$}", access.Read, (*visit).home},
	{"/", access.Read, (*visit).notFound},

	{"GET /methods", access.Read, (*visit).methodsPage},
	{"GET /methods/{name}", access.Read, (*visit).methodPage},

	{"GET /estimates", access.Read, (*visit).estimatesPage},
	{"GET /estimates/new", access.Estimate, (*visit).newEstimate},
	{"POST /estimates/new", access.Estimate, (*visit).postEstimate},
	{"GET /estimates/upload", access.Estimate, (*visit).uploadPage},
	{"POST /estimates/upload", access.Estimate, (*visit).postUpload},
	{"GET /estimates/compare", access.Read, (*visit).comparePage},
	{"GET /estimates/{id}", access.Read, (*visit).resultPage},
	{"GET /estimates/{id}/explain", access.Read, (*visit).explainPage},
	{"GET /estimates/{id}/download/yaml", access.Read, (*visit).downloadEstimate},
	{"GET /estimates/{id}/download/{format}", access.Read, (*visit).downloadResult},
	{"GET /estimates/{id}/sensitivity", access.Estimate, (*visit).sensitivityForm},
	{"POST /estimates/{id}/sensitivity", access.Estimate, (*visit).postSensitivity},
	{"GET /estimates/{id}/risk", access.Estimate, (*visit).riskForm},
	{"POST /estimates/{id}/risk", access.Estimate, (*visit).postRisk},
	{"GET /studies/{id}", access.Read, (*visit).studyPage},

	{"GET /catalog", access.Read, (*visit).catalogPage},
	{"GET /catalog/{kind}", access.Read, (*visit).catalogPage},
	{"GET /catalog/entry/{key}", access.Read, (*visit).entryPage},
	{"GET /catalog/value/{key}", access.Read, (*visit).valuePage},
	{"POST /catalog/value/{key}", access.Edit, (*visit).postValue},
	{"GET /catalog/add", access.Edit, (*visit).valuePage},
	{"POST /catalog/add", access.Edit, (*visit).postValue},
	{"GET /catalog/edit/{key}", access.Edit, (*visit).editPage},
	{"POST /catalog/edit/{key}", access.Edit, (*visit).postFile},
	{"GET /catalog/new", access.Edit, (*visit).editPage},
	{"POST /catalog/new", access.Edit, (*visit).postFile},
	{"GET /catalog/revisions", access.Read, (*visit).revisionsPage},
	{"GET /catalog/revisions/{id}", access.Read, (*visit).revisionPage},
	{"POST /catalog/revisions/{id}", access.Edit, (*visit).undoRevision},

	{"GET /proposals", access.Read, (*visit).proposalsPage},
	{"POST /proposals/review", access.Administer, (*visit).switchReview},
	{"GET /proposals/{id}", access.Read, (*visit).proposalPage},
	{"POST /proposals/{id}/impact", access.Estimate, (*visit).runImpact},
	{"POST /proposals/{id}/withdraw", access.Edit, (*visit).withdraw},
	{"POST /proposals/{id}/approve", access.Approve, (*visit).approve},
	{"POST /proposals/{id}/reject", access.Approve, (*visit).reject},
	{"GET /impacts/{id}", access.Read, (*visit).impactPage},

	{"GET /jobs", access.Read, (*visit).jobsPage},
	{"GET /jobs/{id}", access.Read, (*visit).jobPage},
	{"POST /jobs/{id}/cancel", access.Estimate, (*visit).cancelJob},
	{"GET /batches/new", access.Estimate, (*visit).batchForm},
	{"POST /batches/new", access.Estimate, (*visit).postBatch},
	{"GET /batches/{id}", access.Read, (*visit).batchPage},
	{"GET /batches/{id}/download/{format}", access.Read, (*visit).downloadBatch},

	{"GET /log", access.Read, (*visit).logPage},
	{"GET /log/{id}", access.Read, (*visit).recordPage},
	{"GET /log/{id}/replay", access.Read, (*visit).replayRecord},
	{"GET /log/{id}/evidence", access.Read, (*visit).downloadEvidence},

	// Package access holds all but admins to their own tokens.
	{"GET /tokens", access.Read, (*visit).tokensPage},
	{"POST /tokens", access.Read, (*visit).createToken},
	{"POST /tokens/link", access.Administer, (*visit).createLink},
	{"POST /tokens/{id}/revoke", access.Read, (*visit).revokeToken},
}
