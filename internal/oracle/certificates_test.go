package oracle_test

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"crypto/pbkdf2"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/idmcheck/idmcheck/internal/config"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newKey() *rsa.PrivateKey { return must(rsa.GenerateKey(rand.Reader, 2048)) }

var issuerKey, leafKey = sync.OnceValue(newKey), sync.OnceValue(newKey)

type authority struct{ *x509.Certificate }

func newAuthority(name string) authority {
	root := &x509.Certificate{Subject: pkix.Name{CommonName: name}, IsCA: true, BasicConstraintsValid: true,
		NotAfter: time.Now().Add(time.Hour)}
	return authority{must(x509.ParseCertificate(must(x509.CreateCertificate(rand.Reader, root, root, issuerKey().Public(), issuerKey()))))}
}

// issue makes a certificate as orapki does: without alternative names, unless some are given.
func (a authority) issue(commonName string, names ...string) tls.Certificate {
	leaf := &x509.Certificate{
		Subject:  pkix.Name{CommonName: commonName, Organization: []string{"Dodavatel, s.r.o."}, Country: []string{"CZ"}},
		DNSNames: names, NotAfter: time.Now().Add(time.Hour),
	}
	der := must(x509.CreateCertificate(rand.Reader, leaf, a.Certificate, leafKey().Public(), issuerKey()))
	return tls.Certificate{Certificate: [][]byte{der}, PrivateKey: leafKey()}
}

func (a authority) file(t *testing.T) config.Path {
	return config.Path(filepath.Join(folderWith(t, "ca.cer", a.Raw), "ca.cer"))
}

func folderWith(t *testing.T, name string, content []byte) string {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, name), content, 0o600); err != nil {
		t.Fatal(err)
	}
	return dir
}

const walletPassword = "Penezenka-1"

func oid(arcs ...int) asn1.ObjectIdentifier {
	return append(asn1.ObjectIdentifier{1, 2, 840, 113549}, arcs...)
}

func tagged(kind asn1.ObjectIdentifier, content any) []any {
	return []any{kind, asn1.RawValue{Class: asn1.ClassContextSpecific, IsCompound: true, Bytes: must(asn1.Marshal(content))}}
}

func identityBags(identity tls.Certificate) []any {
	key := asn1.RawValue{FullBytes: must(x509.MarshalPKCS8PrivateKey(identity.PrivateKey))}
	return []any{tagged(oid(1, 12, 10, 1, 1), key), tagged(oid(1, 12, 10, 1, 3), tagged(oid(1, 9, 22, 1), identity.Certificate[0]))}
}

func credentialBags(number int, address, user, password string) (bags []any) {
	for name, value := range map[string]string{"connect_string": address, "username": user, "password": password} {
		entry := []any{fmt.Sprint("oracle.security.client.", name, number), value}
		bags = append(bags, tagged(oid(1, 12, 10, 1, 5), tagged(oid(1, 16, 12, 12), entry)))
	}
	return bags
}

// walletOf writes an ewallet.p12 in Oracle's layout, which keeps keys and secrets in the one encrypted part.
func walletOf(t *testing.T, bags []any) config.Path {
	salt, iv, plain := []byte("saltsalt"), make([]byte, aes.BlockSize), must(asn1.Marshal(bags))
	padding := aes.BlockSize - len(plain)%aes.BlockSize
	sealed := append(plain, bytes.Repeat([]byte{byte(padding)}, padding)...)
	cipher.NewCBCEncrypter(must(aes.NewCipher(must(pbkdf2.Key(sha256.New, walletPassword, salt, 10, 32)))), iv).CryptBlocks(sealed, sealed)
	derivation := []any{oid(1, 5, 12), []any{salt, 10, []any{oid(2, 9)}}}
	scheme := []any{oid(1, 5, 13), []any{derivation, []any{asn1.ObjectIdentifier{2, 16, 840, 1, 101, 3, 4, 1, 42}, iv}}}
	encrypted := tagged(oid(1, 7, 6), []any{0, []any{oid(1, 7, 1), scheme, asn1.RawValue{Class: asn1.ClassContextSpecific, Bytes: sealed}}})
	whole := []any{3, tagged(oid(1, 7, 1), must(asn1.Marshal([]any{encrypted})))}
	return config.Path(folderWith(t, "ewallet.p12", must(asn1.Marshal(whole))))
}
