package quorate_test

import (
	"bytes"
	"context"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/quorate/quorate"
)

func loadLock(t *testing.T, options quorate.Options) *quorate.Spec {
	t.Helper()
	options.FS = os.DirFS("testdata")
	spec, err := quorate.Load("Lock.tla", options)
	if err != nil {
		t.Fatal(err)
	}
	return spec
}

func TestCounterexampleConforms(t *testing.T) {
	found := loadLock(t, quorate.Options{Invariants: []string{"holders = {}"}}).Check(t.Context(), quorate.CheckOptions{})
	if found.Verdict != quorate.Invariant || found.Err() == nil {
		t.Fatal(found)
	}
	replayed := loadLock(t, quorate.Options{}).Conform(t.Context(), bytes.NewReader(found.Trace), quorate.ConformOptions{})
	if replayed.Err() != nil || len(replayed.Unexercised) != 2 {
		t.Error(replayed)
	}
}

func TestOneSpecServesManyGoroutines(t *testing.T) {
	spec := loadLock(t, quorate.Options{})
	var users sync.WaitGroup
	for range 4 {
		users.Go(func() {
			if r := spec.Check(t.Context(), quorate.CheckOptions{Workers: 1}); r.Distinct != 3 {
				t.Error(r)
			}
			if r := spec.Conform(t.Context(), strings.NewReader(`{"action":"Release","args":["ann"]}`), quorate.ConformOptions{}); r.Line != 1 {
				t.Error(r)
			}
		})
	}
	users.Wait()
}

func TestEndedContextIsIncomplete(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if r := loadLock(t, quorate.Options{}).Conform(ctx, strings.NewReader("{}"), quorate.ConformOptions{}); r.Verdict != quorate.Incomplete {
		t.Error(r)
	}
}
