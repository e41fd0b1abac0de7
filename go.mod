module github.com/quorate/quorate

go 1.26.8

require (
	github.com/crillab/gophersat v1.4.0 // indirect
	github.com/klauspost/compress v1.20.5 // indirect
	github.com/zeebo/xxh3 v1.2.0 // indirect
	golang.org/x/sys v0.50.0 // indirect
	golang.org/x/text v0.45.0 // indirect
)
