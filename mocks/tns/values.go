package tns

import (
	"encoding/binary"
	"strconv"
	"time"

	"golang.org/x/text/encoding/charmap"
)

// Charset is a database character set.
type Charset struct {
	Name string
	id   int
	page *charmap.Charmap
}

// Charsets lists the supported sets, the default first.
var Charsets = []Charset{
	{Name: "AL32UTF8", id: 873},
	{Name: "EE8ISO8859P2", id: 32, page: charmap.ISO8859_2},
	{Name: "EE8MSWIN1250", id: 170, page: charmap.Windows1250},
}

// Encode converts text to the set; as in Oracle, what does not fit becomes a question mark.
func (c Charset) Encode(s string) []byte {
	if c.page == nil {
		return []byte(s)
	}
	encoded := make([]byte, 0, len(s))
	for _, r := range s {
		b, fits := c.page.EncodeRune(r)
		if !fits {
			b = '?'
		}
		encoded = append(encoded, b)
	}
	return encoded
}

func (c Charset) decode(data []byte) string {
	if c.page == nil {
		return string(data)
	}
	decoded := make([]rune, len(data))
	for i, b := range data {
		decoded[i] = c.page.DecodeByte(b)
	}
	return string(decoded)
}

var errUnsupportedType = &Error{3115, "unsupported network datatype or representation"}

func (c Charset) encodeValue(value Value) []byte {
	switch {
	case value.Text == "":
		return nil
	case value.Type == Number:
		number, _ := strconv.ParseUint(value.Text, 10, 64) // the engine yields only counts and lengths
		return encodeNumber(number)
	case value.Type.IsTime():
		at, _ := time.Parse(TimeLayout, value.Text) // the engine yields only this layout
		return encodeTime(value.Type, at)
	}
	return c.Encode(value.Text)
}

func encodeNumber(number uint64) []byte {
	if number == 0 {
		return []byte{0x80}
	}
	var digits []byte
	exponent := byte(192)
	for ; number > 0; number /= 100 {
		if digit := byte(number % 100); digit != 0 || len(digits) > 0 {
			digits = append([]byte{digit + 1}, digits...)
		}
		exponent++
	}
	return append([]byte{exponent}, digits...)
}

func encodeTime(t Type, at time.Time) []byte {
	encoded := []byte{byte(at.Year()/100 + 100), byte(at.Year()%100 + 100), byte(at.Month()), byte(at.Day()),
		byte(at.Hour() + 1), byte(at.Minute() + 1), byte(at.Second() + 1)}
	if t != Date {
		encoded = binary.BigEndian.AppendUint32(encoded, uint32(at.Nanosecond()))
	}
	if t == TimestampTZ {
		encoded = append(encoded, 20, 60)
	}
	return encoded
}

func (c Charset) decodeValue(t Type, data []byte) (Value, error) {
	switch {
	case t.IsText():
		return Value{Type: Varchar, Text: c.decode(data)}, nil
	case len(data) == 0:
		return Value{Type: t}, nil
	case t == Number && data[0] >= 0x80:
		number := 0
		for place := 1; place <= int(data[0])-192; place++ {
			number *= 100
			if place < len(data) {
				number += int(data[place]) - 1
			}
		}
		return Value{Type: Number, Text: strconv.Itoa(number)}, nil
	case t.IsTime() && len(data) >= 7:
		return TimeValue(t, time.Date((int(data[0])-100)*100+int(data[1])-100, time.Month(data[2]), int(data[3]),
			int(data[4])-1, int(data[5])-1, int(data[6])-1, 0, time.UTC)), nil
	}
	return Value{}, errUnsupportedType
}
