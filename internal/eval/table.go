package eval

import (
	"math/bits"
	"time"

	"github.com/quorate/quorate/internal/value"
)

// table is a lossy cache from a few words to a value. It grows while that pays,
// and stops being consulted for longer and longer spells while it does not.
// Keys are compared whole, so its choices change only the speed.
type table struct {
	entries []value.Value // a key, then its result; None marks a free entry
	width   int
	shift   uint
	nap     int // the calls to let pass before looking again

	hits, misses int
	timed        int // how many misses were timed, and what they took
	elapsed      time.Duration
	nextNap      int
	room         *int // the bytes that all tables may still take
	epoch        time.Time
}

const (
	firstTableSize  = 1 << 4
	smallTableSize  = 1 << 10
	largestTable    = 1 << 18
	timeOneMissIn   = 32
	lookupCost      = 10 * time.Nanosecond
	clockCost       = 30 * time.Nanosecond
	alwaysWorthCost = 2 * time.Microsecond
)

func newTable(keyWords int, room *int) *table {
	t := &table{width: keyWords + 1, room: room, nextNap: 16 * smallTableSize, epoch: time.Now()}
	t.resize(firstTableSize)
	return t
}

func (t *table) size() int { return 1 << (64 - t.shift) }

func (t *table) clear() { clear(t.entries) }

func mix(hash uint64, v value.Value) uint64 {
	return (bits.RotateLeft64(hash, 29) + uint64(v)) * 0x9e3779b97f4a7c15
}

func (t *table) entry(hash uint64) []value.Value {
	at := int(hash>>(t.shift&63)) * t.width
	return t.entries[at : at+t.width]
}

func (t *table) find(key []*value.Value) value.Value {
	var hash uint64
	for _, cell := range key {
		hash = mix(hash, *cell)
	}
	entry := t.entry(hash)[:len(key)+1]
	for i, cell := range key {
		if entry[i] != *cell {
			return value.None
		}
	}
	t.hits++
	return entry[len(key)]
}

// begin starts the clock on some misses, and returns 0 for the rest.
func (t *table) begin() time.Duration {
	if t.misses++; t.misses%timeOneMissIn != 1 {
		return 0
	}
	return time.Since(t.epoch)
}

func (t *table) store(key []*value.Value, v value.Value, started time.Duration) {
	var hash uint64
	for _, cell := range key {
		hash = mix(hash, *cell)
	}
	entry := t.entry(hash)
	for i, cell := range key {
		entry[i] = *cell
	}
	entry[len(key)] = v
	if started != 0 {
		t.timed++
		t.elapsed += time.Since(t.epoch) - started - clockCost
		if t.misses >= t.size()/2 {
			t.review()
		}
	}
}

// review weighs the time that hits saved against the time that lookups took.
func (t *table) review() {
	size, lookups := t.size(), time.Duration(t.hits+t.misses)
	missCost := t.elapsed / time.Duration(t.timed)
	saved, spent := missCost*time.Duration(t.hits), lookupCost*(lookups+time.Duration(t.misses))
	// More room helps if misses are still a real part of the cost.
	wantsRoom := missCost*time.Duration(t.misses) > lookupCost*lookups/4
	switch {
	case size < smallTableSize:
		t.resize(4 * size)
	case saved < spent && missCost < alwaysWorthCost:
		t.nap, t.nextNap = t.nextNap, min(4*t.nextNap, 1<<26)
	case saved >= spent && wantsRoom && size < largestTable && *t.room > 8*len(t.entries):
		t.resize(2 * size)
	}
	t.hits, t.misses, t.timed, t.elapsed = 0, 0, 0, 0
}

func (t *table) resize(size int) {
	old := t.entries
	t.entries, t.shift = make([]value.Value, size*t.width), uint(64-bits.TrailingZeros(uint(size)))
	*t.room -= 8 * (len(t.entries) - len(old))
	for ; len(old) > 0; old = old[t.width:] {
		if old[t.width-1] == value.None {
			continue
		}
		var hash uint64
		for _, v := range old[:t.width-1] {
			hash = mix(hash, v)
		}
		copy(t.entry(hash), old)
	}
}
