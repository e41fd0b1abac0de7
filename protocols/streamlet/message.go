package streamlet

import "github.com/quorate/quorate/protocols/consensus"

// block names its parent by hash, and so fixes its whole chain. Genesis has the zero hash.
type block struct {
	parent       consensus.Hash
	epoch        uint64
	transactions [][]byte
}

func (b *block) encode(e *consensus.Encoder) {
	e.Hash(b.parent)
	e.Number(b.epoch)
	e.Batch(b.transactions)
}

func decodeBlock(d *consensus.Decoder) *block { return &block{d.Hash(), d.Number(), d.Batch()} }

func (b *block) hash() consensus.Hash {
	var e consensus.Encoder
	b.encode(&e)
	return consensus.Sum(e)
}

// signature is a proposal or a vote for some block.
type signature struct {
	signer   int
	proposal bool
	bytes    consensus.Signature
}

func (s signature) purpose() string {
	if s.proposal {
		return "streamlet propose"
	}
	return "streamlet vote"
}

func encodeSignatures(e *consensus.Encoder, signatures []signature) {
	e.Count(len(signatures))
	for _, s := range signatures {
		e.Count(s.signer)
		e.Bool(s.proposal)
		e.Signature(s.bytes)
	}
}

func decodeSignatures(d *consensus.Decoder, nodes int) []signature {
	signatures := make([]signature, d.Count(nodes))
	for i := range signatures {
		signatures[i] = signature{d.Count(nodes - 1), d.Bool(), d.Signature()}
	}
	return signatures
}

// The kinds of message.
const (
	// signedBlocks is blocks, oldest first, each with signatures: one proposal, one
	// vote, or the answer to a fetch.
	signedBlocks byte = iota + 1
	// partialAnswer is the same, where the sender has more.
	partialAnswer
	fetchBlocks
)

// signedBlock is a block with some of its signatures.
type signedBlock struct {
	*block
	signatures []signature
}

func (s signedBlock) encode(e *consensus.Encoder) {
	s.block.encode(e)
	encodeSignatures(e, s.signatures)
}

// fetch asks for a notarized chain.
type fetch struct {
	// tip is where the chain ends. Zero asks for the longest, if it is higher than height.
	tip    consensus.Hash
	height uint64
	// The answer starts after the block known, if the chain has it, and otherwise
	// after the asker's final height.
	known       consensus.Hash
	finalHeight uint64
}

func (f fetch) encode() []byte {
	e := consensus.NewEncoder(fetchBlocks)
	e.Hash(f.tip)
	e.Number(f.height)
	e.Hash(f.known)
	e.Number(f.finalHeight)
	return e
}

func decodeFetch(d *consensus.Decoder) fetch {
	return fetch{d.Hash(), d.Number(), d.Hash(), d.Number()}
}

// The kinds of record. Each is one action of the spec.
const (
	proposed byte = iota + 1
	voted
	registered
	finalized
)

// record is one change to what a node knows or has signed.
type record struct {
	kind  byte
	epoch uint64 // the node's epoch at the time
	hash  consensus.Hash
	block *block // only in the first record of its hash
	// signatures holds the proposal and then the vote, if the node voted.
	signatures []signature
}

func (r record) encode() []byte {
	e := consensus.NewEncoder(r.kind)
	e.Number(r.epoch)
	e.Hash(r.hash)
	encodeSignatures(&e, r.signatures)
	if r.block != nil {
		r.block.encode(&e)
	}
	return e
}

func decodeRecord(data []byte) (record, error) {
	d, kind := consensus.NewDecoder(data)
	r := record{kind: kind, epoch: d.Number(), hash: d.Hash(), signatures: decodeSignatures(d, consensus.MaxNodes)}
	if d.More() {
		r.block = decodeBlock(d)
	}
	signatures, known := map[byte]int{proposed: 1, voted: 2, registered: 1, finalized: 0}[kind]
	d.Require(known && len(r.signatures) == signatures)
	return r, d.Close()
}
