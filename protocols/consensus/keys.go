package consensus

import (
	"crypto/ed25519"
	"errors"
	"fmt"
	"slices"
)

// Signature is an Ed25519 signature.
type Signature [ed25519.SignatureSize]byte

// Keys signs for one member of a committee, and verifies for all. Nodes are
// numbered from 0. The purpose keeps one kind of signature from passing as another.
type Keys interface {
	Self() int
	Size() int
	Sign(purpose string, subject Hash) Signature
	Verify(signer int, purpose string, subject Hash, signature Signature) bool
}

type keyring struct {
	self    int
	private ed25519.PrivateKey
	members []ed25519.PublicKey
	// committee is signed along with everything, so that a signature is of no use
	// in another committee.
	committee Hash
}

// NewKeys returns the Keys of the member that holds the private key.
func NewKeys(members []ed25519.PublicKey, private ed25519.PrivateKey) (Keys, error) {
	if len(members) == 0 || len(members) > MaxNodes {
		return nil, fmt.Errorf("a committee has 1 to %d members, not %d", MaxNodes, len(members))
	}
	if len(private) != ed25519.PrivateKeySize {
		return nil, errors.New("the private key is not an Ed25519 key")
	}
	k := &keyring{self: -1, private: private, members: slices.Clone(members)}
	var all Encoder
	for i, member := range members {
		if len(member) != ed25519.PublicKeySize || slices.ContainsFunc(members[:i], func(earlier ed25519.PublicKey) bool { return member.Equal(earlier) }) {
			return nil, fmt.Errorf("member %d needs an Ed25519 key of its own", i)
		}
		if member.Equal(private.Public()) {
			k.self = i
		}
		all.Bytes(member)
	}
	if k.self < 0 {
		return nil, errors.New("the private key belongs to no member")
	}
	k.committee = Sum(all)
	return k, nil
}

func (k *keyring) Self() int { return k.self }

func (k *keyring) Size() int { return len(k.members) }

func (k *keyring) statement(purpose string, subject Hash) []byte {
	var e Encoder
	e.Hash(k.committee)
	e.Bytes([]byte(purpose))
	e.Hash(subject)
	return e
}

func (k *keyring) Sign(purpose string, subject Hash) Signature {
	return Signature(ed25519.Sign(k.private, k.statement(purpose, subject)))
}

func (k *keyring) Verify(signer int, purpose string, subject Hash, signature Signature) bool {
	return signer >= 0 && signer < len(k.members) &&
		ed25519.Verify(k.members[signer], k.statement(purpose, subject), signature[:])
}
