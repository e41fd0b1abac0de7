package cli

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

const untranslated = "---- MODULE A ----\r\n(* --algorithm A { variable x = 0; { x := 1 } } *)\r\n====\r\n"

func translateIn(t *testing.T, args ...string) (exit int, output string) {
	t.Helper()
	var out strings.Builder
	return Run(t.Context(), append([]string{"translate"}, args...), nil, &out, &out), out.String()
}

func TestTranslateReplacesTheFile(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs file modes and symbolic links")
	}
	dir := t.TempDir()
	path, link := filepath.Join(dir, "A.tla"), filepath.Join(dir, "Link.tla")
	if err := os.WriteFile(path, []byte(untranslated), 0o400); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(path, link); err != nil {
		t.Fatal(err)
	}
	expect := func(wantExit int, want string, args ...string) {
		t.Helper()
		if exit, output := translateIn(t, args...); exit != wantExit || !strings.Contains(output, want) {
			t.Fatalf("%v: exit %d, %s", args, exit, output)
		}
	}
	expect(150, "read-only", path)
	if err := os.Chmod(path, 0o640); err != nil {
		t.Fatal(err)
	}
	expect(150, "unknown PlusCal option", path, "--option", "fast")
	expect(150, "missing or stale", path, "--check")
	expect(0, `"changed":true`, link, "--json")
	expect(0, "up to date", path, "--check")

	text, _ := os.ReadFile(path)
	if !strings.Contains(string(text), "x' = 1\r\n") {
		t.Errorf("got %q", text)
	}
	if info, _ := os.Stat(path); info.Mode().Perm() != 0o640 {
		t.Errorf("the mode is now %v", info.Mode())
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 2 || entries[1].Type() != os.ModeSymlink {
		t.Errorf("the folder holds %v", entries)
	}
}
