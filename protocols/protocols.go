// Package protocols embeds the TLA+ specifications of the protocol library.
package protocols

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
)

// The folders of the library, one for each protocol.
const (
	Streamlet = "streamlet"
	BenOr     = "benor"
	Sailfish  = "sailfish"
)

// shared holds the modules that every protocol may extend.
const shared = "common"

//go:embed */*.tla */*.cfg */*.ndjson
var library embed.FS

// File is a module, config or log of the library.
type File struct {
	Name string // without a folder
	Data []byte
}

// Files returns a protocol's files, followed by the shared modules. Placed in
// one folder, they need no search path.
func Files(protocol string) ([]File, error) {
	var files []File
	for _, folder := range []string{protocol, shared} {
		entries, err := library.ReadDir(folder)
		if err != nil || protocol == shared {
			return nil, fmt.Errorf("no protocol %q; the library has %s, %s and %s", protocol, Streamlet, BenOr, Sailfish)
		}
		for _, entry := range entries {
			data, err := library.ReadFile(path.Join(folder, entry.Name()))
			if err != nil {
				return nil, err
			}
			files = append(files, File{Name: entry.Name(), Data: data})
		}
	}
	return files, nil
}

// Extract writes a protocol's Files into dir, as Write does.
func Extract(protocol, dir string) error {
	files, err := Files(protocol)
	if err != nil {
		return err
	}
	return Write(files, dir)
}

// Write puts files into dir, creating it if need be. It never overwrites: if
// one of the names is taken it writes nothing, and the error wraps fs.ErrExist.
func Write(files []File, dir string) error {
	for _, file := range files {
		target := filepath.Join(dir, file.Name)
		if _, err := os.Lstat(target); err == nil {
			return fmt.Errorf("%s: %w", target, fs.ErrExist)
		}
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	for _, file := range files {
		if err := create(filepath.Join(dir, file.Name), file.Data); err != nil {
			return err
		}
	}
	return nil
}

func create(target string, data []byte) error {
	out, err := os.OpenFile(target, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if err != nil {
		return err
	}
	_, err = out.Write(data)
	return errors.Join(err, out.Close())
}
