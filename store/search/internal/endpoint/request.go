package endpoint

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	// OpenAI's own clients retry as often, and start with the same delay.
	retries    = 2
	firstDelay = 500 * time.Millisecond

	maxReply = 32 << 20
)

type request struct {
	Model  string   `json:"model"`
	Input  []string `json:"input"`
	Format string   `json:"encoding_format"`
}

type reply struct {
	Data []struct {
		Index     *int      `json:"index"`
		Embedding []float32 `json:"embedding"`
	} `json:"data"`
}

// errBroken marks a connection that failed after it was made. One that could
// not be made is not retried, so that a stopped server does not delay search.
var errBroken = errors.New("broke the connection")

// refusal is a reply with any status but 200.
type refusal struct {
	status  int
	message string
	// wait is how long the server asked to be left alone.
	wait time.Duration
}

func (r *refusal) Error() string {
	status := fmt.Sprintf("answered %d %s", r.status, http.StatusText(r.status))
	// A refusal of the key may quote a part of it, which masking would miss.
	if r.message == "" || r.status == http.StatusUnauthorized || r.status == http.StatusForbidden {
		return status
	}
	return status + ": " + r.message
}

// tooLarge has to read the message, because llama.cpp gives this the status 500.
func (r *refusal) tooLarge() bool {
	switch r.status {
	case http.StatusRequestEntityTooLarge:
		return true
	case http.StatusTooManyRequests:
		return false
	}

	says := func(phrase string) bool { return strings.Contains(r.message, phrase) }
	return says("too large") || says("context length") || says("context size")
}

func (r *refusal) isTemporary() bool {
	switch r.status {
	case http.StatusRequestTimeout, http.StatusConflict, http.StatusTooManyRequests:
		return true
	}
	return r.status >= http.StatusInternalServerError && !r.tooLarge()
}

func (c *Client) postWithRetries(ctx context.Context, texts []string) ([][]float32, error) {
	deadline, _ := ctx.Deadline()
	for try := 0; ; try++ {
		vectors, err := c.post(ctx, texts)

		delay := firstDelay << try
		delay -= rand.N(delay / 4)
		if refused, ok := errors.AsType[*refusal](err); ok && refused.isTemporary() {
			delay = cmp.Or(refused.wait, delay)
		} else if !errors.Is(err, errBroken) {
			return vectors, err
		}

		if try == retries || delay >= time.Until(deadline) {
			return nil, err
		}
		c.sleep(delay)
	}
}

func (c *Client) post(ctx context.Context, texts []string) ([][]float32, error) {
	body, err := json.Marshal(request{Model: c.model, Input: texts, Format: "float"})
	if err != nil {
		return nil, err
	}

	post, err := http.NewRequestWithContext(ctx, http.MethodPost, c.url.String(), bytes.NewReader(body))
	if err != nil {
		return nil, connectionError(err)
	}
	post.Header.Set("Content-Type", "application/json")
	if c.key != "" {
		post.Header.Set("Authorization", "Bearer "+c.key)
	}

	response, err := c.http.Do(post)
	if err != nil {
		return nil, connectionError(err)
	}
	defer response.Body.Close()

	if body, err = io.ReadAll(io.LimitReader(response.Body, maxReply)); err != nil {
		return nil, connectionError(err)
	}

	if response.StatusCode != http.StatusOK {
		return nil, &refusal{
			status:  response.StatusCode,
			message: errorMessage(body),
			wait:    retryAfter(response.Header),
		}
	}
	return decodeVectors(body, len(texts))
}

func connectionError(err error) error {
	if withURL, ok := errors.AsType[*url.Error](err); ok {
		err = withURL.Err
	}
	if failed, ok := errors.AsType[*net.OpError](err); ok && failed.Op == "dial" {
		return fmt.Errorf("cannot be reached: %w", failed.Err)
	}
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return fmt.Errorf("cannot be trusted: %w", err)
	}
	return fmt.Errorf("%w: %w", errBroken, err)
}

// errorMessage reads both {"error": {"message": "..."}} and {"error": "..."}.
func errorMessage(body []byte) string {
	var nested struct{ Error struct{ Message string } }
	if json.Unmarshal(body, &nested) == nil {
		return nested.Error.Message
	}
	var flat struct{ Error string }
	if json.Unmarshal(body, &flat) == nil {
		return flat.Error
	}
	return ""
}

func retryAfter(header http.Header) time.Duration {
	value := header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(value, 10, 32); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(value); err == nil {
		return max(time.Until(date), 0)
	}
	return 0
}

func decodeVectors(body []byte, count int) ([][]float32, error) {
	var decoded reply
	if json.Unmarshal(body, &decoded) != nil {
		return nil, errors.New("sent a reply that is not a list of embeddings")
	}
	if len(decoded.Data) != count {
		return nil, fmt.Errorf("sent %d vectors for %d texts", len(decoded.Data), count)
	}

	vectors := make([][]float32, count)
	for position, item := range decoded.Data {
		if item.Index != nil {
			position = *item.Index
		}

		if position < 0 || position >= count || vectors[position] != nil {
			return nil, errors.New("numbered its vectors wrongly")
		}
		if !slices.ContainsFunc(item.Embedding, func(x float32) bool { return x != 0 }) {
			return nil, errors.New("sent an empty vector")
		}
		vectors[position] = item.Embedding
	}
	return vectors, nil
}
