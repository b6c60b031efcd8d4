package cli_test

import (
	"strings"
	"testing"

	"github.com/costwright/costwright/internal/enginetest"
)

func TestCompareSaysThatASideTriedAProposal(t *testing.T) {
	run := catalogDesk(t)
	putFile(t, "plant.yaml", "units: [{name: p, method: pump, inputs: {work: 5 kW}}]\n")
	run(0, "catalog", "propose", "bases.standard.TIC", "2.5", "--source", "Accounts", "-m", "Installation costs more")
	logged := func(flags ...string) string {
		words := strings.Fields(run(0, append([]string{"estimate", "plant.yaml"}, flags...)...))
		return words[len(words)-1]
	}
	compared := run(0, "compare", logged(), logged("--proposal", "1"))
	enginetest.Contains(t, compared, "bases.standard.TIC", "B: costed with proposal 1")
	if strings.Contains(compared, "A: ") {
		t.Errorf("A has a warning:\n%s", compared)
	}
}
