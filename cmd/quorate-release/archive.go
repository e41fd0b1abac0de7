package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"path"
	"time"
)

// member is one file of an archive.
type member struct {
	name string
	mode fs.FileMode
	data []byte
}

// fixedTime dates every member, so that one commit always gives the same archives.
func fixedTime() time.Time { return time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC) }

// pack puts the members in one folder, in the kind of archive that the system opens by itself.
func pack(system, arch string, members []member) (name string, archive []byte, err error) {
	folder := "quorate-" + system + "-" + arch
	write, extension := writeTarGz, ".tar.gz"
	if system == "windows" {
		write, extension = writeZip, ".zip"
	}
	var out bytes.Buffer
	err = write(&out, folder, members)
	return folder + extension, out.Bytes(), err
}

func writeTarGz(out io.Writer, folder string, members []member) error {
	compressed := gzip.NewWriter(out)
	archive := tar.NewWriter(compressed)
	for _, m := range members {
		header := tar.Header{Name: path.Join(folder, m.name), Mode: int64(m.mode), Size: int64(len(m.data)), ModTime: fixedTime()}
		if err := archive.WriteHeader(&header); err != nil {
			return err
		}
		if _, err := archive.Write(m.data); err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), compressed.Close())
}

func writeZip(out io.Writer, folder string, members []member) error {
	archive := zip.NewWriter(out)
	for _, m := range members {
		header := zip.FileHeader{Name: path.Join(folder, m.name), Method: zip.Deflate, Modified: fixedTime()}
		header.SetMode(m.mode)
		w, err := archive.CreateHeader(&header)
		if err != nil {
			return err
		}
		if _, err := w.Write(m.data); err != nil {
			return err
		}
	}
	return archive.Close()
}
