package sim

import (
	"crypto/ed25519"
	"fmt"

	"github.com/quorate/quorate/protocols/consensus"
)

// committee returns each member's keys. They are the same in every run, so that
// a run depends only on its seed, and are no secret.
func committee(nodes int) ([]consensus.Keys, error) {
	private, public := make([]ed25519.PrivateKey, nodes), make([]ed25519.PublicKey, nodes)
	for i := range private {
		seed := consensus.Sum(fmt.Append(nil, "simulated node ", i))
		private[i] = ed25519.NewKeyFromSeed(seed[:])
		public[i] = ed25519.PublicKey(private[i][ed25519.SeedSize:])
	}
	keys := make([]consensus.Keys, nodes)
	for i := range keys {
		var err error
		if keys[i], err = consensus.NewKeys(public, private[i]); err != nil {
			return nil, err
		}
	}
	return keys, nil
}

// sharedKeys lets the nodes of one run verify each signature once between them,
// and make each once.
type sharedKeys struct {
	consensus.Keys
	made     map[claim]consensus.Signature
	verdicts map[signed]bool
}

type claim struct {
	signer  int
	purpose string
	subject consensus.Hash
}

type signed struct {
	claim
	signature consensus.Signature
}

func (k sharedKeys) Sign(purpose string, subject consensus.Hash) consensus.Signature {
	key := claim{k.Self(), purpose, subject}
	if _, known := k.made[key]; !known {
		k.made[key] = k.Keys.Sign(purpose, subject)
	}
	return k.made[key]
}

func (k sharedKeys) Verify(signer int, purpose string, subject consensus.Hash, signature consensus.Signature) bool {
	key := signed{claim{signer, purpose, subject}, signature}
	if _, known := k.verdicts[key]; !known {
		k.verdicts[key] = k.Keys.Verify(signer, purpose, subject, signature)
	}
	return k.verdicts[key]
}
