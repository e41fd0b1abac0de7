package ndjson

import (
	"context"
	"io"
)

// cancellable lets an interrupt end a read from a pipe whose writer is silent.
type cancellable struct {
	ctx   context.Context
	input io.Reader
	// buffer is what an abandoned read goes on to write into.
	buffer [1 << 16]byte
}

func (c *cancellable) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	var n int
	done := make(chan error, 1)
	go func() {
		var err error
		n, err = c.input.Read(c.buffer[:min(len(p), len(c.buffer))])
		done <- err
	}()
	select {
	case err := <-done:
		return copy(p, c.buffer[:n]), err
	case <-c.ctx.Done():
		return 0, c.ctx.Err()
	}
}
