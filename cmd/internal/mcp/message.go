package mcp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"

	"scribe/cmd/internal/args"
	"scribe/store"
)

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
	ID      json.RawMessage `json:"id,omitempty"`
	Result  json.RawMessage `json:"result,omitempty"`
	Error   *failure        `json:"error,omitempty"`
}

type failure struct {
	Code    int    `json:"code"`
	Message string `json:"message"`
	Data    any    `json:"data,omitempty"`
}

// message is one request or notification, or the reason why it cannot be read.
type message struct {
	id      json.RawMessage // Nil for a notification, and where none can be read.
	method  string
	params  params
	refusal *failure
}

func refused(id json.RawMessage, code int, reason string) message {
	return message{id: id, refusal: &failure{Code: code, Message: reason}}
}

func (m message) needsReply() bool {
	return m.id != nil || m.refusal != nil
}

// parseLine returns the messages of a line, and whether they are a batch.
func parseLine(line []byte) (messages []message, isBatch bool) {
	line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\ufeff")))
	if len(line) == 0 {
		return nil, false
	}
	if line[0] != '[' {
		return []message{parseMessage(line)}, false
	}

	var batch []json.RawMessage
	if err := json.Unmarshal(line, &batch); err != nil {
		return []message{refused(nil, parseError, "the message is not valid JSON: "+err.Error())}, false
	}
	if len(batch) == 0 {
		return []message{refused(nil, invalidRequest, "the batch is empty")}, false
	}

	for _, raw := range batch {
		messages = append(messages, parseMessage(raw))
	}
	return messages, true
}

func parseMessage(raw []byte) message {
	var r request
	err := json.Unmarshal(raw, &r)
	if _, isSyntax := errors.AsType[*json.SyntaxError](err); isSyntax {
		if limit := args.Check("the message", raw); store.CodeOf(limit) == "LIMIT_EXCEEDED" {
			return refused(salvageID(raw), invalidRequest, limit.Error())
		}
		return refused(nil, parseError, "the message is not valid JSON: "+err.Error())
	}

	switch {
	case r.ID != nil && !isID(r.ID):
		return refused(nil, invalidRequest, "the id must be a string or a number")
	case r.Method == nil && (r.Result != nil || r.Error != nil):
		return message{} // We ask nothing, so no answer concerns us.
	case err != nil || r.Method == nil || r.Version != "2.0":
		return refused(r.ID, invalidRequest, `a request is an object with "jsonrpc": "2.0" and a method`)
	}

	m := message{id: r.ID, method: *r.Method}
	if r.Params == nil {
		return m
	}
	if err := json.Unmarshal(r.Params, &m.params); err != nil && r.ID != nil {
		return refused(r.ID, invalidParams, "cannot read the params: "+err.Error())
	}
	return m
}

// keyOf tells IDs apart as JSON does: by type and value, whatever their escapes.
func keyOf(id json.RawMessage) string {
	if len(id) > 0 && id[0] == '"' {
		return `"` + args.Text(id)
	}
	return string(id)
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
