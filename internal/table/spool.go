package table

import (
	"bytes"
	"io"
	"os"

	"github.com/costwright/costwright/engine/problem"
)

// Spool makes a source of a stream, through a temporary file unless the stream is a file or is in memory.
// Call done when the source is no longer needed.
func Spool(name string, stream io.Reader) (_ Source, done func(), _ error) {
	switch stream := stream.(type) {
	case *bytes.Reader:
		return stream, func() {}, nil
	case *os.File:
		info, err := stream.Stat()
		if offset, _ := stream.Seek(0, io.SeekCurrent); err == nil && info.Mode().IsRegular() {
			return io.NewSectionReader(stream, offset, info.Size()-offset), func() {}, nil
		}
	}
	file, err := os.CreateTemp("", "costwright-table-")
	if err != nil {
		return nil, nil, problem.New(problem.Unavailable, "there is nowhere to keep the table: %v", err).WithHint("set TMPDIR to a folder with room")
	}
	// Where an open file can be removed, none is left behind by a crash.
	os.Remove(file.Name())
	done = func() {
		file.Close()
		os.Remove(file.Name())
	}
	size, err := io.Copy(file, io.LimitReader(stream, MaxBytes+1))
	if err == nil && size > MaxBytes {
		err = tooLarge(name)
	}
	if err != nil {
		done()
		return nil, nil, err
	}
	return io.NewSectionReader(file, 0, size), done, nil
}
