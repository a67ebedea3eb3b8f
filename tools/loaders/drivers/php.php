<?php
// Reads the env files in each numbered folder with phpdotenv or Symfony. See real.mjs for the arguments.
require "Dotenv/autoload.php";
require "Symfony/Component/Dotenv/autoload.php";
require "Symfony/Component/Process/autoload.php";

[, $name, $count, $mode] = $argv;
$initial = getenv();
for ($index = 0; $index < $count; $index++) {
    $_ENV = $_SERVER = $initial;
    try {
        if ($name === "symfony") (new Symfony\Component\Dotenv\Dotenv())->loadEnv("$index/.env", "SAMPLE_MODE", $mode);
        else Dotenv\Dotenv::createImmutable("$index")->load();
        unset($_ENV["SYMFONY_DOTENV_VARS"], $_ENV["SAMPLE_MODE"]);
        echo json_encode($_ENV, JSON_FORCE_OBJECT | JSON_INVALID_UTF8_SUBSTITUTE), "\n";
    } catch (Exception $refusal) {
        echo "null\n";
    }
}
