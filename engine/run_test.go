package engine_test

import (
	"math"
	"testing"
	"time"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/enginetest"
)

// zldByHand is the LCOW of examples/zld.yaml, in USD_2023/m^3, for a feed in m^3/s. What does not follow the feed is
// worked out beforehand, as a careful programmer would.
func zldByHand() func(feed float64) float64 {
	const year, gallon, hp = 365.25 * 86400, 0.003785411784, 745.69987158227022
	const from2001, from2007, from2014, from2018, from2020 = 797.9 / 394.3, 797.9 / 525.4, 797.9 / 576.1, 797.9 / 603.1, 797.9 / 596.2
	const tic, tpec, electricity = 1.65, 3.4, 0.08 / 3.6e6
	const cold, brineHot, condensing, approach = 298.15, 379.65, 384.85, 10.0
	rise := brineHot * (math.Pow(1.5, 1-1/1.32) - 1)
	premium := math.Pow(0.8/0.2, 0.7)
	kelvin := 42.6776 - 3892.7/(math.Log(0.401325)-9.48654)
	t, r := kelvin-273.15, kelvin/647.096
	steamPerJoule := math.Exp(-7.75883+3.23753*math.Pow(math.Log(1/r), 0.4)+2.05755/(r*r)-0.06052/math.Pow(r, 4)+0.00529/math.Pow(r, 5)) /
		(2.501e6 - 2369*t + 0.2678*t*t - 8.103e-3*t*t*t - 2.079e-5*t*t*t*t)
	growth := math.Pow(1.05, 30)
	perCapital := 0.05*growth/(growth-1)*1.0515 + 0.0149
	return func(feed float64) float64 {
		mass := feed * 1040
		salt := mass * 0.06
		brine, cake := salt/0.24, salt/0.9
		vapor, boiled := mass-brine, brine-cake
		distillate, duty := vapor+boiled, vapor*2250e3
		preheat := vapor * 4190 * (condensing - cold - approach)
		hotEnd := condensing - cold - preheat/(mass*3900)
		lmtd := (hotEnd - approach) / math.Log(hotEnd/approach)
		work := vapor * 1900 * rise / 0.8
		heater := (brine*3350*(brineHot-cold) + vapor*4190*approach + 0.01*duty - work) / 0.99
		chiller := distillate * 4190 * approach / 7
		dose := 0.01 * feed
		dosed := dose / 1021
		capital := 148.2075293096916*from2007*math.Pow(feed*86400, 1.0143391604819805) +
			tpec*900.97*from2007*math.Pow(dosed*86400/gallon, 0.6179) +
			725570*from2014*math.Pow(feed*86400/(1e6*gallon), 0.5862) +
			1e6*from2007*math.Pow(1000*cake/997*3600/302096, 0.7) +
			tic*(300*from2020*5*preheat/(2000*lmtd)+0.066*from2018*heater+1000*from2020*3*duty/(2500*(condensing-brineHot))+
				7364*from2001*vapor*1.5*premium+1.43*675000*from2007*math.Pow(salt, 0.53)+0.2*from2018*chiller)
		power := dosed*60/gallon*100/(3960*0.81)*hp + (0.0002+1.5)*3.6e6*feed + heater + work + chiller +
			boiled*2250e3/(2800*2)*9.80665*5/0.7
		running := power*electricity + dose*3.49*from2020 + boiled*2250e3*steamPerJoule*0.04
		return (perCapital*capital/year + running) / (distillate / 997)
	}
}

// sweep prepares the example with its feed varied, which moves all ten units.
func sweep(t testing.TB) (feeds, lcow []float64, evaluate func()) {
	plan := enginetest.Evaluate(t, enginetest.Catalog(t), enginetest.Example(t, "zld.yaml")).Plan
	feed, _ := plan.Find("feed")
	total, _ := plan.Total(engine.LCOW)
	run, ctx := plan.NewRun(plan.Rows(), feed), t.Context()
	feeds = run.Column(feed)
	for row := range feeds {
		feeds[row] = 0.01 + 1e-4*float64(row)
	}
	evaluate = func() {
		if err := run.Evaluate(ctx, len(feeds)); err != nil {
			t.Fatal(err)
		}
	}
	evaluate()
	byHand := zldByHand()
	for row, got := range run.Column(total) {
		enginetest.Near(t, "LCOW", got, byHand(feeds[row]), 1e-11)
	}
	return feeds, run.Column(total), evaluate
}

func TestARunAgreesWithArithmeticByHandAndAllocatesNothing(t *testing.T) {
	_, _, evaluate := sweep(t)
	if allocations := testing.AllocsPerRun(10, evaluate); allocations != 0 {
		t.Errorf("a run allocates %v times", allocations)
	}
}

func BenchmarkPlantBesideHandWrittenGo(b *testing.B) {
	feeds, lcow, evaluate := sweep(b)
	byHand := zldByHand()
	var engineTime, handTime time.Duration
	b.ReportAllocs()
	for b.Loop() {
		start := time.Now()
		evaluate()
		middle := time.Now()
		for row, feed := range feeds {
			lcow[row] = byHand(feed)
		}
		engineTime, handTime = engineTime+middle.Sub(start), handTime+time.Since(middle)
	}
	samples := float64(b.N * len(feeds))
	b.ReportMetric(float64(engineTime)/samples, "engine-ns/sample")
	b.ReportMetric(float64(handTime)/samples, "hand-ns/sample")
	b.ReportMetric(float64(engineTime)/float64(handTime), "engine/hand")
}
