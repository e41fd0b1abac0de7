package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"testing"
)

func TestTarKeepsTheBinaryExecutable(t *testing.T) {
	name, archive, err := pack("linux", "arm64", []member{{"quorate", 0o755, []byte("binary")}})
	if err != nil || name != "quorate-linux-arm64.tar.gz" {
		t.Fatal(name, err)
	}
	plain, err := gzip.NewReader(bytes.NewReader(archive))
	if err != nil {
		t.Fatal(err)
	}
	reader := tar.NewReader(plain)
	header, err := reader.Next()
	if err != nil {
		t.Fatal(err)
	}
	if data, _ := io.ReadAll(reader); header.Name != "quorate-linux-arm64/quorate" || header.Mode != 0o755 || string(data) != "binary" {
		t.Errorf("got %s, mode %o, %q", header.Name, header.Mode, data)
	}
}

func TestWindowsGetsAZip(t *testing.T) {
	name, archive, err := pack("windows", "amd64", []member{{"docs/cli.md", 0o644, []byte("text")}})
	if err != nil || name != "quorate-windows-amd64.zip" {
		t.Fatal(name, err)
	}
	reader, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		t.Fatal(err)
	}
	if data, err := fs.ReadFile(reader, "quorate-windows-amd64/docs/cli.md"); string(data) != "text" {
		t.Errorf("got %q, %v", data, err)
	}
}
