// Package compat tests that what each release stored still opens, verifies and replays. See testdata/releases.
package compat
