// Package consensus is what the protocol implementations share: the shape of a
// core, keys, the canonical encoding, the transaction pool, and logs for
// checking a run against its spec.
//
// A core owns no clock, socket or goroutine. Messages and ticks go in; records,
// messages and decisions come out. The same core runs in the simulator and in a node.
package consensus

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
)

// The limits on what a core accepts.
const (
	// MaxNodes is the size of the largest committee.
	MaxNodes = 64
	// MaxTransaction is the size of the largest transaction, in bytes.
	MaxTransaction = 64 << 10
	// MaxBatch is the most bytes of transactions in one block or vertex.
	MaxBatch = 1 << 20
	// MaxMessage is the size of the largest message, in bytes.
	MaxMessage = 4 << 20
)

// Core is one node's part in a protocol. It is not safe for concurrent use.
type Core interface {
	// Tick tells the core the time, in ticks since the committee started. Time may
	// jump ahead; a time earlier than the last is ignored.
	Tick(now uint64) Output
	// Receive hands the core a message. The transport vouches for the sender.
	Receive(from int, message []byte) Output
}

// Replica is a Core that orders transactions.
type Replica interface {
	Core
	// Submit keeps a transaction, in memory, and proposes it until it is final.
	Submit(transaction []byte) error
}

// Output is what a core asks of its host. The host must store all the Records,
// atomically and durably, before it sends a message or reports a decision, and
// must hand them back in order when it restarts the core.
type Output struct {
	Records   [][]byte
	Messages  []Message
	Decisions []Decision
	// Refused says why a message was dropped as malformed or forged. It is no
	// fault of this node's, which carries on.
	Refused error
}

// Everyone addresses a Message to all the other nodes.
const Everyone = -1

// Message is bytes for one peer, or for Everyone. It may be lost, delayed or repeated.
type Message struct {
	To   int
	Data []byte
}

// Decision is the next entry of the sequence that all correct nodes agree on.
type Decision struct {
	// Hash identifies the block, vertex or value.
	Hash Hash
	// Transactions leaves out any that an earlier decision holds.
	Transactions [][]byte
}

// Hash is a SHA-256 digest.
type Hash [sha256.Size]byte

// Sum returns the hash of data.
func Sum(data []byte) Hash { return sha256.Sum256(data) }

// String gives the hash in hexadecimal.
func (h Hash) String() string { return hex.EncodeToString(h[:]) }

// The errors of Output.Refused and Submit.
var (
	ErrMalformed = errors.New("malformed message")
	ErrForged    = errors.New("forged signature")
	ErrTooLarge  = errors.New("the transaction is empty or larger than 64 KiB")
	ErrPoolFull  = errors.New("too many transactions are waiting")
)

// Send adds a message.
func (o *Output) Send(to int, data []byte) { o.Messages = append(o.Messages, Message{to, data}) }

// Take returns the output so far, and empties o.
func (o *Output) Take() Output {
	taken := *o
	*o = Output{}
	return taken
}

// Allowance limits how often each peer is answered, so that a small request
// cannot be used to make a node send without bound.
type Allowance [MaxNodes]uint8

// Spend reports whether the peer may have another answer before the next Renew.
func (a *Allowance) Spend(peer int) bool {
	const answersPerTick = 4
	if a[peer] == answersPerTick {
		return false
	}
	a[peer]++
	return true
}

// Renew starts a new tick.
func (a *Allowance) Renew() { *a = Allowance{} }
