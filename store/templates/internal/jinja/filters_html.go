package jinja

import (
	"net/netip"
	"slices"
	"strings"
)

// htmlFilter returns one of the filters that make or mark HTML.
func htmlFilter(name string) filter {
	switch name {
	case "safe":
		return plain(func(r *run, v Value) Value { return markup(r.text(v)) })
	case "escape", "e":
		return plain(func(r *run, v Value) Value {
			if r.mixesMarkup(v) {
				return v
			}
			return markup(escapeHTML(r.text(v)))
		})
	case "forceescape":
		return plain(func(r *run, v Value) Value { return markup(escapeHTML(r.text(v))) })
	case "xmlattr":
		return filterXMLAttr
	case "urlize":
		return filterURLize
	}
	return nil
}

func filterXMLAttr(r *run, v Value, args arguments) Value {
	startsWithSpace := truth(args.bind(optional("autospace", true))[0])

	shown := slices.DeleteFunc(r.pairsOf(as[*Dict](v, "a dict")), func(e entry) bool { return e.value == nil || !isDefined(e.value) })
	var attributes list
	for _, e := range shown {
		if strings.ContainsAny(asText(e.key), " \t\n\r\f\v/>=") {
			fail("%.80q cannot be the name of an attribute", asText(e.key))
		}
		attributes = append(attributes, r.escaped(e.key)+`="`+r.escaped(e.value)+`"`)
	}

	text := r.join(attributes, " ", asText)
	if startsWithSpace && text != "" {
		text = " " + text
	}
	return r.marked(text)
}

// linker turns the addresses in escaped text into links.
type linker struct {
	longest    Value // The most characters that a link shows, or nil.
	attributes string
	schemes    list
}

var (
	unbrokenPattern = lazyRegexp(`[^\s\v\x1c-\x1f\x85\pZ]+`)
	openersPattern  = lazyRegexp(`^(?:\(|<|&lt;)*`)
	closersPattern  = lazyRegexp(`(?:[).,>]|&gt;)*$`)
	addressPattern  = lazyRegexp(`(?i)^(https?://)?(\[[^\]]*\]|[^:/?#]+)(?::\d{1,5})?(?:[/?#].*)?$`)
	hostPattern     = lazyRegexp(`(?i)^(?:[\pL\pN_%-]+\.)*(?:[a-z]{2,63}|xn--[\pL\pN_%]{2,59})$`)
	bareHostPattern = lazyRegexp(`(?i)^(?:[\pL\pN_%-]{2,63}\.)+(?:com|edu|gov|info|int|mil|net|org)$`)
	mailPattern     = lazyRegexp(`^.+@[\pL\pN_][\pL\pN_.-]*\.[\pL\pN_]+$`)
	schemePattern   = lazyRegexp(`^[\pL\pN_.+-]{2,}:/{0,2}$`)
)

func filterURLize(r *run, v Value, args arguments) Value {
	a := args.bind(
		optional("trim_url_limit", nil), optional("nofollow", false), optional("target", nil),
		optional("rel", nil), optional("extra_schemes", nil),
	)

	relations := []string{"noopener"}
	if truth(a[1]) {
		relations = append(relations, "nofollow")
	}
	if truth(a[3]) {
		relations = append(relations, strings.Fields(asText(a[3]))...)
	}
	slices.Sort(relations)

	l := linker{longest: a[0], attributes: ` rel="` + escapeHTML(strings.Join(slices.Compact(relations), " ")) + `"`}
	if truth(a[2]) {
		l.attributes += ` target="` + r.escaped(a[2]) + `"`
	}
	if a[4] != nil {
		l.schemes = r.items(a[4])
	}
	for _, scheme := range l.schemes {
		r.charge(scheme)
		if !schemePattern().MatchString(asText(scheme)) {
			fail("%.80q is not the start of an address, such as ftp://", asText(scheme))
		}
	}

	return r.marked(r.replaceAll(unbrokenPattern(), r.escaped(v), func(word string) string {
		r.step(len(l.schemes) + len(word)/bytesPerItem)
		before, address, after := cutPunctuation(word)
		return before + l.link(address) + after
	}))
}

// cutPunctuation parts an address from the sentence around it. It keeps the brackets that it opened itself.
func cutPunctuation(word string) (before, address, after string) {
	before = openersPattern().FindString(word)
	word = word[len(before):]
	end := len(word) - len(closersPattern().FindString(word))

	for _, pair := range [][2]string{{"(", ")"}, {"<", ">"}, {"&lt;", "&gt;"}} {
		opened := strings.Count(word[:end], pair[0])
		if opened <= strings.Count(word[:end], pair[1]) {
			continue
		}
		for range min(opened, strings.Count(word[end:], pair[1])) {
			end += strings.Index(word[end:], pair[1]) + len(pair[1])
		}
	}
	return before, word[:end], word[end:]
}

func (l linker) link(address string) string {
	anchor := func(target, attributes, label string) string {
		return `<a href="` + target + `"` + attributes + ">" + label + "</a>"
	}
	mailbox, hasMailScheme := strings.CutPrefix(address, "mailto:")
	isOtherAddress := strings.Contains(address, ":") || strings.HasPrefix(address, "www.") || strings.HasPrefix(address, "@")
	mayBeMail := hasMailScheme || !isOtherAddress
	hasExtraScheme := func(scheme Value) bool {
		return address != asText(scheme) && strings.HasPrefix(address, asText(scheme))
	}

	switch {
	case isWebAddress(address):
		target := address
		if !strings.HasPrefix(address, "http://") && !strings.HasPrefix(address, "https://") {
			target = "https://" + address
		}
		if l.longest != nil && len([]rune(address)) > asInt(l.longest) {
			address = string(cut([]rune(address), nil, l.longest, nil)) + "..."
		}
		return anchor(target, l.attributes, address)
	case mayBeMail && mailPattern().MatchString(mailbox):
		return anchor("mailto:"+mailbox, "", mailbox)
	case slices.ContainsFunc(l.schemes, hasExtraScheme):
		return anchor(address, l.attributes, address)
	}
	return address
}

func isWebAddress(address string) bool {
	part := addressPattern().FindStringSubmatch(address)
	if part == nil {
		return false
	}

	host := part[2]
	if hasScheme := part[1] != ""; hasScheme {
		_, err := netip.ParseAddr(strings.Trim(host, "[]"))
		return err == nil || hostPattern().MatchString(host)
	}
	return bareHostPattern().MatchString(host) || (strings.HasPrefix(strings.ToLower(host), "www.") && hostPattern().MatchString(host))
}
