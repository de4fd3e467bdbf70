package secret

// shape is a kind of token: one of its prefixes, then a body.
type shape struct {
	kind     string
	prefixes string // With spaces between them.
	body     alphabet
	least    int  // The length of the shortest body.
	most     int  // That of the longest; 0 where the vendor sets no bound.
	dots     int  // The body has at least this many.
	labelled bool // The prefix is the name of a setting, and "=" or ":" follows it.
}

// shapes has a longer prefix before any shorter one that it starts with. The
// shorter a prefix, the more exact its lengths must be.
var shapes = [...]shape{
	// Code hosts and CI.
	{kind: "GitHub token", prefixes: "ghp_ gho_ ghu_ ghs_ ghr_", body: alphanumeric, least: 36},
	{kind: "GitHub fine-grained token", prefixes: "github_pat_", body: word, least: 60},
	{kind: "GitLab access token", prefixes: "glpat-", body: dotted, least: 20},
	{kind: "GitLab token", prefixes: "gloas- gldt- glrt- glrtr- glcbt- glptt- glft- glimt- glagent- glsoat-", body: dotted, least: 20},
	{kind: "Atlassian API token", prefixes: "ATATT3 ATCTT3", body: base64URL | plusOrEquals, least: 100},
	{kind: "CircleCI token", prefixes: "CCIPAT_ CCIPRJ_", body: word, least: 40},
	{kind: "Buildkite token", prefixes: "bkua_", body: alphanumeric, least: 40},
	{kind: "SonarQube token", prefixes: "squ_ sqp_ sqa_", body: hexadecimal, least: 40, most: 40},

	// Package registries.
	{kind: "npm token", prefixes: "npm_", body: alphanumeric, least: 36},
	{kind: "PyPI token", prefixes: "pypi-", body: base64URL, least: 85},
	{kind: "RubyGems key", prefixes: "rubygems_", body: hexadecimal, least: 48},
	{kind: "Docker Hub token", prefixes: "dckr_pat_ dckr_oat_", body: base64URL, least: 27},

	// Clouds and hosting.
	{kind: "AWS access key", prefixes: "AKIA ASIA", body: upper | digit, least: 16, most: 16},
	{
		kind: "AWS secret key", prefixes: "aws_secret_access_key AWS_SECRET_ACCESS_KEY SecretAccessKey",
		body: base64, least: 40, most: 40, labelled: true,
	},
	{kind: "Azure storage key", prefixes: "AccountKey SharedAccessKey", body: base64, least: 44, labelled: true},
	{kind: "Google API key", prefixes: "AIza", body: base64URL, least: 35, most: 35},
	{kind: "Google OAuth client secret", prefixes: "GOCSPX-", body: base64URL, least: 28},
	{kind: "Google OAuth access token", prefixes: "ya29.", body: dotted, least: 50},
	{kind: "DigitalOcean token", prefixes: "dop_v1_ doo_v1_ dor_v1_", body: hexadecimal, least: 64},
	{kind: "Heroku token", prefixes: "HRKU-", body: base64URL, least: 36},
	{kind: "Netlify token", prefixes: "nfp_ nfc_ nfo_ nfu_ nfb_", body: alphanumeric, least: 36},
	{kind: "Supabase token", prefixes: "sbp_", body: hexadecimal, least: 40, most: 40},
	{kind: "Supabase secret key", prefixes: "sb_secret_", body: base64URL, least: 30},
	{kind: "PlanetScale credential", prefixes: "pscale_tkn_ pscale_pw_ pscale_oauth_", body: base64URL, least: 32},
	{kind: "Databricks token", prefixes: "dapi", body: hexadecimal, least: 32, most: 32},
	{kind: "Pulumi token", prefixes: "pul-", body: hexadecimal, least: 40, most: 40},
	{kind: "Tailscale key", prefixes: "tskey-", body: base64URL, least: 30},

	// Stores of secrets.
	{kind: "Vault token", prefixes: "hvs. hvb. hvr.", body: base64URL, least: 24},
	{kind: "Doppler token", prefixes: "dp.ct. dp.pt. dp.st. dp.sa. dp.said. dp.scim. dp.audit.", body: dotted, least: 40},
	{kind: "1Password service account token", prefixes: "ops_eyJ", body: base64URL | base64, least: 100},
	{kind: "age secret key", prefixes: "AGE-SECRET-KEY-1", body: upper | digit, least: 58},

	// Models.
	{kind: "Anthropic API key", prefixes: "sk-ant-", body: base64URL, least: 40},
	{kind: "OpenRouter API key", prefixes: "sk-or-v1-", body: hexadecimal, least: 64},
	{kind: "OpenAI API key", prefixes: "sk-proj- sk-svcacct- sk-admin-", body: base64URL, least: 40},
	{kind: "OpenAI API key", prefixes: "sk-", body: alphanumeric, least: 48, most: 48},
	{kind: "Hugging Face token", prefixes: "hf_", body: alphanumeric, least: 34, most: 40},
	{kind: "Groq API key", prefixes: "gsk_", body: alphanumeric, least: 52},
	{kind: "Replicate token", prefixes: "r8_", body: alphanumeric, least: 37, most: 37},

	// Messages, payments and other services.
	{kind: "Slack token", prefixes: "xoxb- xoxp- xoxa- xoxr- xoxs- xoxe- xapp- xwfp-", body: alphanumeric | hyphen, least: 24},
	{kind: "Slack webhook", prefixes: "hooks.slack.com/services/", body: alphanumeric | slash, least: 40},
	{kind: "Discord webhook", prefixes: "discord.com/api/webhooks/ discordapp.com/api/webhooks/", body: base64URL | slash, least: 70},
	{kind: "SendGrid API key", prefixes: "SG.", body: dotted, least: 66, most: 66, dots: 1},
	{kind: "Twilio API key", prefixes: "SK", body: digit | lowerHex, least: 32, most: 32},
	{kind: "Stripe secret key", prefixes: "sk_live_ rk_live_ sk_test_ rk_test_", body: alphanumeric, least: 24},
	{kind: "Stripe webhook secret", prefixes: "whsec_", body: base64, least: 32},
	{kind: "Shopify token", prefixes: "shpat_ shpca_ shppa_ shpss_", body: hexadecimal, least: 32},
	{kind: "Square token", prefixes: "sq0atp- sq0csp-", body: base64URL, least: 22},
	{kind: "Linear API key", prefixes: "lin_api_", body: alphanumeric, least: 40},
	{kind: "Notion token", prefixes: "ntn_", body: alphanumeric, least: 40},
	{kind: "Postman API key", prefixes: "PMAK-", body: hexadecimal | hyphen, least: 59},
	{kind: "Grafana token", prefixes: "glsa_ glc_", body: word | base64, least: 40},
	{kind: "Sentry token", prefixes: "sntrys_ sntryu_", body: word | base64, least: 60},
	{kind: "New Relic key", prefixes: "NRAK-", body: upper | digit, least: 27, most: 27},
	{kind: "JSON Web Token", prefixes: "eyJ", body: dotted, least: 60, dots: 2},
}
