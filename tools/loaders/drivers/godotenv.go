// Reads the .env in each numbered folder with godotenv. See real.mjs for the arguments.
package main

import (
	"encoding/json"
	"fmt"
	"os"
	"strconv"

	"github.com/joho/godotenv"
)

func main() {
	count, _ := strconv.Atoi(os.Args[2])
	output := json.NewEncoder(os.Stdout)
	for index := 0; index < count; index++ {
		values, err := godotenv.Read(fmt.Sprintf("%d/.env", index))
		if err != nil {
			values = nil
		}
		// What Load() adds to Read(): a variable that is set stays.
		for key := range values {
			if value, isSet := os.LookupEnv(key); isSet {
				values[key] = value
			}
		}
		output.Encode(values)
	}
}
