package study

import (
	"crypto/sha256"
	"encoding/binary"
	"math/bits"
)

// axis is one dimension of a Latin hypercube. It cuts (0, 1) into as many strata as there are samples, and gives each
// sample a stratum of its own. A point depends only on the seed, the figure's name and the sample's number, so that
// any core or worker can draw any sample, and no table of them is held.
//
// Logged simulations replay through this code. It must never change.
type axis struct {
	samples uint64
	half    int
	keys    [6]uint64
	jitter  uint64
}

func newAxis(seed uint64, name string, samples int) axis {
	digest := sha256.Sum256(append(binary.BigEndian.AppendUint64(nil, seed), name...))
	key := binary.BigEndian.Uint64(digest[:])
	a := axis{samples: uint64(samples), half: max((bits.Len64(uint64(samples-1))+1)/2, 2), jitter: binary.BigEndian.Uint64(digest[8:])}
	for i := range a.keys {
		a.keys[i] = mix(key + uint64(i))
	}
	return a
}

// point is a sample's probability on this axis.
func (a *axis) point(sample int) float64 {
	// 26 bits leave room for any stratum in a float64, so the sum never rounds to a stratum's edge.
	within := (float64(mix(a.jitter+uint64(sample))>>38) + 0.5) / (1 << 26)
	return (float64(a.stratum(uint64(sample))) + within) / float64(a.samples)
}

// stratum shuffles with a Feistel network, walking on until it is back among the samples.
func (a *axis) stratum(x uint64) uint64 {
	mask := uint64(1)<<a.half - 1
	for {
		left, right := x>>a.half, x&mask
		for _, key := range a.keys {
			left, right = right, left^mix(key+right)&mask
		}
		if x = left<<a.half | right; x < a.samples {
			return x
		}
	}
}

// mix is the output function of Steele, Lea and Flood's SplitMix64.
func mix(x uint64) uint64 {
	x *= 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
