#include "server/tls.h"

#include <grpcpp/security/server_credentials.h>
#include <openssl/pem.h>

#include "graph/error.h"

namespace graphsieve {
namespace {

template <typename T>
using Owned = std::unique_ptr<T, void (*)(T*)>;

template <typename T>
Owned<T> parse(const std::string& pem, T* (*read)(BIO*, T**, pem_password_cb*, void*),
               void (*release)(T*)) {
  const Owned<BIO> text(BIO_new_mem_buf(pem.data(), static_cast<int>(pem.size())), BIO_free_all);
  const auto no_password = [](char*, int, int, void*) { return -1; };
  return {read(text.get(), nullptr, no_password, nullptr), release};
}

void check(const ServerTls& tls) {
  const auto certificate = parse(tls.certificate, PEM_read_bio_X509, X509_free);
  if (!certificate) refuse("--tls-cert: the file has no certificate in PEM form");
  const auto key = parse(tls.key, PEM_read_bio_PrivateKey, EVP_PKEY_free);
  if (!key) refuse("--tls-key: the file has no private key in PEM form without a password");
  if (X509_check_private_key(certificate.get(), key.get()) != 1) {
    refuse("--tls-key: this is not the key of the first certificate in --tls-cert");
  }
  if (!tls.client_roots.empty() && !parse(tls.client_roots, PEM_read_bio_X509, X509_free)) {
    refuse("--tls-client-ca: the file has no certificate in PEM form");
  }
}

}  // namespace

std::shared_ptr<grpc::ServerCredentials> credentials_from(const ServerTls& tls) {
  if (tls.certificate.empty()) return grpc::InsecureServerCredentials();
  check(tls);
  grpc::SslServerCredentialsOptions options(
      tls.client_roots.empty() ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
                               : GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY);
  options.pem_root_certs = tls.client_roots;
  options.pem_key_cert_pairs.push_back({tls.key, tls.certificate});
  return grpc::SslServerCredentials(options);
}

}  // namespace graphsieve
