// Package api holds, in its tests, the promise that exported Go names and error
// codes stay. Each is a line of a file in testdata: lines may be added, and
// none may ever go.
package api
