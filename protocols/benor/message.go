package benor

import "github.com/quorate/quorate/protocols/consensus"

// Value is 0 or 1, or in a proposal None.
type Value int8

// None is the proposal of a node that heard no clear majority.
const None Value = -1

// The two phases of a round.
const (
	reporting = iota
	proposing
	phases
)

// statement is what a node says in one phase of one round.
type statement struct {
	round uint64
	phase int
	value Value
}

func (s statement) encode(e *consensus.Encoder) {
	e.Number(s.round)
	e.Count(s.phase)
	e.Count(int(s.value - None))
}

func decodeValue(d *consensus.Decoder) Value { return Value(d.Count(2)) + None }

func decodeStatement(d *consensus.Decoder) statement {
	s := statement{d.Number(), d.Count(proposing), decodeValue(d)}
	d.Require(s.round > 0 && (s.phase == proposing || s.value != None))
	return s
}

func (s statement) hash() consensus.Hash {
	var e consensus.Encoder
	s.encode(&e)
	return consensus.Sum(e)
}

const purpose = "ben-or"

// The kinds of message.
const (
	stated byte = iota + 1 // a statement and the sender's signature
	repeat                 // a round, from which the sender wants our statements again
)

// voice is the value that one node stated.
type voice struct {
	sender int
	value  Value
}

// The kinds of record. Each but the first is one action of the spec.
const (
	started byte = iota + 1
	reported
	proposed
	decided
	adopted
	flipped
)

// record is one step of a node, and the statements on which it took it.
type record struct {
	kind  byte
	round uint64
	value Value
	heard []voice
}

func (r record) encode() []byte {
	e := consensus.NewEncoder(r.kind)
	e.Number(r.round)
	e.Count(int(r.value - None))
	for _, v := range r.heard {
		e.Count(v.sender)
		e.Count(int(v.value - None))
	}
	return e
}

func decodeRecord(data []byte) (record, error) {
	d, kind := consensus.NewDecoder(data)
	r := record{kind: kind, round: d.Number(), value: decodeValue(d)}
	for d.More() {
		r.heard = append(r.heard, voice{d.Count(consensus.MaxNodes - 1), decodeValue(d)})
	}
	d.Require(kind >= started && kind <= flipped)
	return r, d.Close()
}
