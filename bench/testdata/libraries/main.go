// Command libraries only starts: it is what any program costs that has idmcheck's libraries.
package main

import (
	_ "charm.land/lipgloss/v2"
	_ "github.com/chromedp/chromedp"
	_ "github.com/onsi/ginkgo/v2"
	_ "github.com/onsi/gomega"
	_ "github.com/sijms/go-ora/v2"
	_ "github.com/spf13/cobra"
	_ "github.com/testcontainers/testcontainers-go"
	_ "github.com/xuri/excelize/v2"
	_ "modernc.org/sqlite"
)

func main() {}
