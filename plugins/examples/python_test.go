package examples_test

import (
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/need"
	"github.com/costwright/costwright/plugins/plugintest"
)

func TestPythonPlugin(t *testing.T) {
	python := need.Python(t, "grpc", "google.protobuf", "cryptography")
	program := filepath.Join(t.TempDir(), "canal.pyz")
	if output, err := exec.Command(python, "-m", "zipapp", "python", "-p", python, "-o", program).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	catalog := plugintest.Install(t, program)

	// A rectangle 4 m wide and 2 m deep has a hydraulic radius of 1 m, so it carries 8 × √0.0009 / 0.015 = 16 m^3/s.
	const unit = `{currency: USD_2022, units: [{name: canal, method: example.canal, parameters: {side_slope: 0},
		inputs: {flow: %d m^3/s, length: 100 m, bed_width: 4 m, bed_slope: 0.0009}}]}`
	result, err := plugintest.Cost(t, catalog, fmt.Sprintf(unit, 16))
	if err != nil {
		t.Fatal(err)
	}
	canal := result.Units[0]
	if math.Abs(canal.Outputs["depth"].Value-2) > 1e-9 || math.Abs(canal.CapitalCost-100*(12*4*2.3+55*8.6)) > 1e-4 {
		t.Errorf("the canal is %+v", canal)
	}
	if _, err = plugintest.Cost(t, catalog, fmt.Sprintf(unit, 500)); !problem.IsRefusal(err) {
		t.Fatalf("a flow too large for the canal is not refused: %v", err)
	}
	enginetest.Contains(t, err.Error(), "deeper than max_depth")
}
