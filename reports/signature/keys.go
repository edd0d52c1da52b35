package signature

import (
	"crypto/rand"
	"strings"

	"aead.dev/minisign"

	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/text"
)

// GenerateKeys writes a new pair of keys, and never overwrites one. Without a password the secret key is not encrypted.
func GenerateKeys(secretPath, publicPath string, password secret.Value) (public minisign.PublicKey, err error) {
	for _, path := range []string{secretPath, publicPath} {
		if files.Exists(path) {
			return public, text.Errorf(
				"%s already exists, and a key is never overwritten; choose another --name",
				"%s již existuje a klíč se nikdy nepřepisuje; zvolte jiné --name", path)
		}
	}
	public, private, err := minisign.GenerateKey(rand.Reader)
	if err != nil {
		return public, err
	}
	stored, err := private.MarshalText()
	if password != "" {
		stored, err = minisign.EncryptKey(string(password), private)
	}
	if err == nil {
		err = files.WritePrivate(secretPath, append(stored, '\n'))
	}
	if err == nil {
		stored, err = public.MarshalText()
	}
	if err == nil {
		err = files.Write(publicPath, append(stored, '\n'))
	}
	return public, err
}

// LoadSecretKey reads a secret key, asking for its password only if it has one.
func LoadSecretKey(path string, password func() (secret.Value, error)) (key minisign.PrivateKey, err error) {
	content, err := files.ReadText(path, files.MB)
	if err != nil {
		return key, err
	}
	stored := []byte(strings.TrimSpace(content))
	if !minisign.IsEncrypted(stored) {
		if key.UnmarshalText(stored) != nil {
			return key, text.Errorf("%s is not a minisign secret key", "%s není tajný klíč ve formátu minisign", path)
		}
		return key, nil
	}
	given, err := password()
	if err != nil {
		return key, err
	}
	key, err = minisign.DecryptKey(string(given), stored)
	if err != nil {
		return key, text.Errorf(
			"%s: the password is wrong; type it, or set IDMCHECK_KEY_PASSWORD",
			"%s: heslo není správné; zadejte ho, nebo nastavte IDMCHECK_KEY_PASSWORD", path)
	}
	return key, nil
}

// LoadPublicKey reads a public key.
func LoadPublicKey(path string) (key minisign.PublicKey, err error) {
	content, err := files.ReadText(path, files.MB)
	if err == nil && key.UnmarshalText([]byte(strings.TrimSpace(content))) != nil {
		err = text.Errorf("%s is not a minisign public key", "%s není veřejný klíč ve formátu minisign", path)
	}
	return key, err
}
