# For jq --null-input --raw-input --from-file.
reduce inputs as $key ({}; .[$key] = 1) | length
