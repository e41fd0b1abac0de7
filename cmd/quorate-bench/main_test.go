//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func fakeChecker(t *testing.T, output string) string {
	path := filepath.Join(t.TempDir(), "checker")
	if err := os.WriteFile(path, []byte("#!/bin/sh\necho '"+output+"'\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestComparesCountsAndPrintsARatio(t *testing.T) {
	ours := fakeChecker(t, `{"distinct": 1200}`)
	agrees := fakeChecker(t, "Progress: 7 distinct states found\n3000 states generated, 1200 distinct states found")
	var out strings.Builder
	if err := run([]string{"-quorate", ours, "-tlc", agrees, "specs/A.tla,Small.cfg"}, &out); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"| Small | 1200 |", "Geometric mean"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in\n%s", want, &out)
		}
	}
	differs := fakeChecker(t, "3000 states generated, 1199 distinct states found")
	if err := run([]string{"-quorate", ours, "-tlc", differs, "A.tla"}, &out); err == nil || !strings.Contains(err.Error(), "1199") {
		t.Errorf("got %v, want the two counts", err)
	}
}
