// Package endpoint is a client of OpenAI's embeddings API, which Ollama and
// llama.cpp also serve.
//
// Text goes only to the configured address: redirects are not followed. No
// error holds the key, or any part of the URL but its scheme and host.
package endpoint

import (
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"
	"unicode"

	"scribe/store"
)

const (
	// MaxBatch is the most texts to send at once. OpenAI takes 2,048, but a
	// model on a laptop must finish a batch within the time-out.
	MaxBatch = 32
	// MaxText is the most bytes to send as one text. It keeps prose within
	// the 512 tokens that llama.cpp accepts by default.
	MaxText = 1200

	connectTimeout = 5 * time.Second
	minText        = 64
	maxDetail      = 300
)

// Client embeds texts with one model.
type Client struct {
	url   *url.URL
	model string
	key   string
	http  *http.Client
	// sleep is time.Sleep outside tests.
	sleep func(time.Duration)
}

// New returns a Client without connecting. The address may be the server's
// root, the API's base or the embeddings route itself.
func New(address, model, key string) (*Client, error) {
	parsed, err := url.Parse(strings.TrimSpace(address))
	if err != nil || !isUsable(parsed, address) {
		return nil, store.Errorf("CONFIG_ERROR", "embeddings.url is not an http or https URL").
			WithHint("write it like http://localhost:11434/v1, and percent-encode any password")
	}

	if model == "" {
		return nil, store.Errorf("CONFIG_ERROR", "embeddings.url is set, but embeddings.model is not").
			WithHint("name the model in embeddings.model or SCRIBE_EMBEDDINGS_MODEL")
	}

	switch route := strings.TrimRight(parsed.Path, "/"); {
	case route == "":
		parsed.Path = "/v1/embeddings"
	case strings.HasSuffix(route, "/embeddings"):
		parsed.Path = route
	default:
		parsed.Path = route + "/embeddings"
	}

	client := &http.Client{
		Transport: &http.Transport{
			Proxy:               http.ProxyFromEnvironment,
			DialContext:         (&net.Dialer{Timeout: connectTimeout}).DialContext,
			TLSHandshakeTimeout: connectTimeout,
		},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	return &Client{url: parsed, model: model, key: strings.TrimSpace(key), http: client, sleep: time.Sleep}, nil
}

func isUsable(parsed *url.URL, address string) bool {
	isHTTP := parsed.Scheme == "http" || parsed.Scheme == "https"
	// With an unescaped / ? or # in it, a password is read as the host's port.
	hasStrayPassword := parsed.User == nil && strings.Contains(address, "@")
	return isHTTP && parsed.Host != "" && !hasStrayPassword
}

// Close releases the connections.
func (c *Client) Close() {
	c.http.CloseIdleConnections()
}

// Embed returns a vector for each of the texts, none of which may be empty.
// The time-out covers every retry.
func (c *Client) Embed(texts []string, timeout time.Duration) ([][]float32, error) {
	ctx, cancel := context.WithTimeout(context.Background(), timeout)
	defer cancel()

	vectors, err := c.embedFitting(ctx, texts)
	if err == nil && slices.ContainsFunc(vectors, func(v []float32) bool { return len(v) != len(vectors[0]) }) {
		err = errors.New("sent vectors of different lengths")
	}
	if err != nil && ctx.Err() != nil {
		err = fmt.Errorf("did not answer within %s", timeout)
	}
	if err != nil {
		return nil, c.Failure(err.Error())
	}
	return vectors, nil
}

// embedFitting halves a batch, and at last a text, that is too large for the server.
func (c *Client) embedFitting(ctx context.Context, texts []string) ([][]float32, error) {
	vectors, err := c.postWithRetries(ctx, texts)
	if refused, ok := errors.AsType[*refusal](err); !ok || !refused.tooLarge() {
		return vectors, err
	}

	if len(texts) == 1 {
		if len(texts[0]) <= minText {
			return nil, err
		}
		return c.embedFitting(ctx, []string{strings.ToValidUTF8(texts[0][:len(texts[0])/2], "")})
	}

	first, err := c.embedFitting(ctx, texts[:len(texts)/2])
	if err != nil {
		return nil, err
	}
	second, err := c.embedFitting(ctx, texts[len(texts)/2:])
	return append(first, second...), err
}

// Failure returns the error that the endpoint did something, such as "sent no
// vector". What it did may quote the server, which may quote the request.
func (c *Client) Failure(did string) error {
	for _, secret := range c.secrets() {
		if secret != "" {
			did = strings.ReplaceAll(did, secret, "***")
		}
	}

	did = strings.Join(strings.FieldsFunc(did, func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) }), " ")
	if len(did) > maxDetail {
		did = strings.ToValidUTF8(did[:maxDetail], "") + "…"
	}

	return store.Errorf("EMBEDDINGS_UNAVAILABLE", "the embeddings endpoint at %s://%s %s", c.url.Scheme, c.url.Host, did).
		WithHint("check that the server is running, and embeddings.url, embeddings.model and embeddings.api_key")
}

// secrets lists each form in which a credential was sent, the longest first.
func (c *Client) secrets() []string {
	secrets := []string{c.key, c.url.RawQuery}
	if user := c.url.User; user != nil {
		password, _ := user.Password()
		basic := base64.StdEncoding.EncodeToString([]byte(user.Username() + ":" + password))
		secrets = append(secrets, user.String(), user.Username(), password, basic)
	}

	for _, values := range c.url.Query() {
		secrets = append(secrets, values...)
	}
	if prefix := strings.TrimSuffix(strings.TrimSuffix(c.url.Path, "/embeddings"), "/v1"); prefix != "" {
		secrets = append(secrets, prefix)
	}

	slices.SortFunc(secrets, func(a, b string) int { return len(b) - len(a) })
	return secrets
}
