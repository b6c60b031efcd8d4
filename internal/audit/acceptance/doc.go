// Package acceptance holds the tests that use the audit log as an auditor would: through the command line, with real
// processes, crashes and tampering.
package acceptance
