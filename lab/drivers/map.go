// Puts each line in a map.
package main

import (
	"bufio"
	"fmt"
	"os"
)

func main() {
	table := map[string]int{}
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		table[lines.Text()] = 1
	}
	fmt.Println(len(table))
}
