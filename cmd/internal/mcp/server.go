// Package mcp serves scribe's tools over the Model Context Protocol, as one
// JSON-RPC message a line.
//
// It writes nothing but replies, does nothing until asked, answers every
// request however malformed, and stops at the end of its input. One process
// serves clients that open with "initialize" and clients that do not.
package mcp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/tool"
	"scribe/store"
)

// Server answers one client.
type Server struct {
	Session *tool.Session
	Version string
}

// The error codes of JSON-RPC, and the one that MCP adds.
const (
	parseError         = -32700
	invalidRequest     = -32600
	methodNotFound     = -32601
	invalidParams      = -32602
	internalError      = -32603
	unsupportedVersion = -32022
)

type request struct {
	Version string          `json:"jsonrpc"`
	ID      json.RawMessage `json:"id"`
	Method  *string         `json:"method"`
	Params  json.RawMessage `json:"params"`
	Result  json.RawMessage `json:"result"`
	Error   json.RawMessage `json:"error"`
}

type response struct {
	Version string          `json:"jsonrpc"`
	ID      json.RawMessage `json:"id"`
	Result  json.RawMessage `json:"result,omitempty"`
	Error   *failure        `json:"error,omitempty"`
}

type failure struct {
	Code    int    `json:"code"`
	Message string `json:"message"`
	Data    any    `json:"data,omitempty"`
}

func failed(id json.RawMessage, code int, message string) *response {
	return &response{Version: "2.0", ID: id, Error: &failure{Code: code, Message: message}}
}

// Serve answers the messages of in until it ends.
func (s *Server) Serve(in io.Reader, out io.Writer) error {
	reader := bufio.NewReaderSize(in, 64<<10)
	for {
		line, tooLarge, err := readLine(reader)
		var reply any
		if tooLarge {
			reply = failed(salvageID(line), invalidRequest, args.TooLarge().Message)
		} else {
			reply = s.answer(bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\ufeff"))))
		}

		if reply != nil {
			if _, err := out.Write(append(args.Marshal(reply), '\n')); err != nil {
				return err
			}
		}
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// readLine keeps of a line past the limit only its start and its end.
func readLine(reader *bufio.Reader) (line []byte, tooLarge bool, err error) {
	const kept = 4096
	for {
		piece, err := reader.ReadSlice('\n')
		line = append(line, piece...)
		if len(line) > args.MaxSize+len("\r\n") {
			line = append(line[:kept], line[len(line)-kept:]...)
			tooLarge = true
		}
		if !errors.Is(err, bufio.ErrBufferFull) {
			return line, tooLarge, err
		}
	}
}

// salvageID finds the ID of a request that cannot be parsed, so that its
// client does not wait for ever. Clients put it near the start, or last.
func salvageID(line []byte) json.RawMessage {
	decoder := json.NewDecoder(bytes.NewReader(line[:min(len(line), 4096)]))
	for open, err := decoder.Token(); err == nil && open == json.Delim('{') && decoder.More(); {
		var key json.Token
		var value json.RawMessage
		if key, err = decoder.Token(); err == nil {
			err = decoder.Decode(&value)
		}
		if err == nil && key == "id" && isID(value) {
			return value
		}
	}

	at := bytes.LastIndex(line, []byte(`"id"`))
	if at <= 0 {
		return nil
	}
	var last request
	if json.Unmarshal(append([]byte("{"), line[at:]...), &last) != nil || !isID(last.ID) {
		return nil
	}
	return last.ID
}

func isID(id json.RawMessage) bool {
	return len(id) > 0 && (id[0] == '"' || id[0] == '-' || (id[0] >= '0' && id[0] <= '9'))
}

// answer returns the reply to a line, or nil if it needs none.
func (s *Server) answer(line []byte) any {
	if len(line) == 0 {
		return nil
	}
	if line[0] != '[' {
		if reply := s.answerOne(line); reply != nil {
			return reply
		}
		return nil
	}

	var batch []json.RawMessage
	if err := json.Unmarshal(line, &batch); err != nil {
		return failed(nil, parseError, "the message is not valid JSON: "+err.Error())
	}
	if len(batch) == 0 {
		return failed(nil, invalidRequest, "the batch is empty")
	}

	var replies []*response
	for _, message := range batch {
		if reply := s.answerOne(message); reply != nil {
			replies = append(replies, reply)
		}
	}
	if replies == nil {
		return nil
	}
	return replies
}

func (s *Server) answerOne(message []byte) *response {
	var r request
	err := json.Unmarshal(message, &r)
	if _, isSyntax := errors.AsType[*json.SyntaxError](err); isSyntax {
		if limit := args.Check("the message", message); store.CodeOf(limit) == "LIMIT_EXCEEDED" {
			return failed(salvageID(message), invalidRequest, limit.Error())
		}
		return failed(nil, parseError, "the message is not valid JSON: "+err.Error())
	}

	switch {
	case r.ID != nil && !isID(r.ID):
		return failed(nil, invalidRequest, "the id must be a string or a number")
	case r.Method == nil && (r.Result != nil || r.Error != nil):
		return nil // We ask nothing, so no answer concerns us.
	case err != nil || r.Method == nil || r.Version != "2.0":
		return failed(r.ID, invalidRequest, `a request is an object with "jsonrpc": "2.0" and a method`)
	case r.ID == nil:
		return nil // Requests run one at a time, so not even a cancellation changes anything.
	}
	return s.respond(r)
}

// respond encodes the result as well, so that no fault in either ends the server.
func (s *Server) respond(r request) *response {
	reply := &response{Version: "2.0", ID: r.ID}
	err := tool.Guard("the request", func() error {
		var result any
		if result, reply.Error = s.dispatch(*r.Method, r.Params); reply.Error == nil {
			reply.Result = args.Marshal(result)
		}
		return nil
	})
	if err != nil {
		return failed(r.ID, internalError, err.Error())
	}
	return reply
}
