package web

import (
	"bufio"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/enginetest"
)

// serve starts the real server, and returns the sign-in link that it prints.
func serve(t *testing.T) (link string) {
	command := enginetest.New(t, "").Command("serve", "--listen", "127.0.0.1:0")
	var log strings.Builder
	command.Stderr = &log
	lines := bufio.NewScanner(must(command.StdoutPipe()))
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if command.Process.Signal(os.Interrupt) != nil {
			_ = command.Process.Kill()
		}
		if _ = command.Wait(); t.Failed() {
			t.Log(log.String())
		}
	})
	for lines.Scan() {
		if strings.Contains(lines.Text(), access.LinkPath) {
			return strings.TrimSpace(lines.Text())
		}
	}
	t.Fatal("the server printed no link")
	return ""
}

func TestChromiumWalksFromSignInToApproval(t *testing.T) {
	link := serve(t)
	home, _, _ := strings.Cut(link, access.LinkPath)
	b := newBrowser(t)
	enter := chromedp.KeyEvent(kb.Enter)

	// The admin turns review on, and lets two people in.
	b.open(link).press("Sign in with this browser").press("Proposals").do(chromedp.Click(chromedp.CSS("summary")))
	b.fill("Reason", "Two people for every change").load(enter).shows("Review is on")
	issue := func(role, button string) string {
		b.press("Tokens").fill("For", role+"@example.com").do(chromedp.SetValue(chromedp.CSS("select"), role)).press(button)
		return evaluate[string](b, `document.getElementById("secret").textContent`)
	}
	editorLink, approverToken := issue("editor", "Make a one-time"), issue("approver", "Make a token")
	b.press("Sign out")

	// The editor builds an estimate from the keyboard, and gets an input wrong.
	b.open(editorLink).press("Sign in with this browser").press("New estimate").fill("Name", "Booster station")
	b.do(chromedp.Click(chromedp.CSS("[data-add-row]")), chromedp.KeyEvent("duty"+kb.Tab+"100 kW"))
	b.fill("Add a unit", "pump").load(enter)
	b.do(chromedp.WaitReady(chromedp.CSS(`[name="unit1.name"]:focus`)))
	evaluate[any](b, `document.activeElement.select()`)
	b.do(chromedp.KeyEvent("<script>"))
	b.fill("work", "100 m").load(enter).shows("There is a problem", "does not measure the same thing as kW")
	b.fill("work", "= duty").load(enter).shows("Booster station", "381,600", "<script>")

	// A figure leads to its explanation, and that to the value behind it.
	b.press("190,800").shows("<script>.direct_capital_cost = 190,800 USD_2018", "unit_cost * work", "1.908 USD_2018/W").press("History")
	b.fill("New value", "2.862 USD_2018/W").fill("Source", "Three bids").fill("Reason", "Pumps are dearer").load(enter).shows("+50.0 %")
	b.press("Propose it").shows("Proposal 1", "somebody else has to approve it").press("Sign out")

	b.open(home+"/proposals").fill("Token", approverToken).load(enter).press("1. Pumps are dearer").press("Work out the impact")
	b.shows("Booster station", "572,400").press("Approve and publish").shows("Approved by approver@example.com", "revision 2")

	b.press("Estimates").press("Booster station").press("Edit a copy").press("Cost the estimate").shows("572,400", "Catalog revision 2")
	b.press("Compare it with the original").shows("unit_cost", "2.862 USD_2018/W")

	// A job's page follows it to its result.
	table := filepath.Join(t.TempDir(), "duties.csv")
	if err := os.WriteFile(table, []byte("duty [kW]\n10\n20\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	b.press("B: Booster station").press("Cost it for each row").do(chromedp.SetUploadFiles(chromedp.ID("f-table"), []string{table}))
	b.press("Run the batch").do(chromedp.WaitVisible(chromedp.CSS(".tiles"))).shows("duties.csv", "114,480")
}
